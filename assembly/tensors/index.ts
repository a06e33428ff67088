export { measureInvariants, measurePrincipals } from "./measures";
export { rotateTensors } from "./rotation";
