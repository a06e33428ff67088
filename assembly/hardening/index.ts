export { addRampMeans, areTemperatures } from "./jmak";
