export { DirectionForm, findDirections, findDirectionsOfBlock } from "./field";
export { DirectionOutcome, mapDirections } from "./main-direction";
export { countAngles, countAxes, countOutcomes, findAngleForm, findSystemAngle, flagUsedHistories } from "./surveys";
