export { measureInvariants, measurePrincipals } from "./measures";
export { rotateTensors, tiltStacks } from "./rotation";
