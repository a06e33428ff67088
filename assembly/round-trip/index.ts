export { compareCorners, compareStates } from "./differences";
export { keepBlock } from "./keep-block";
