export { DirectionForm, findDirections, findDirectionsOfBlock } from "./field";
export { AngleOutcome, mapAngles } from "./main-direction";
export { countAngles, countOutcomes, findSystemAngle, flagUsedHistories } from "./surveys";
