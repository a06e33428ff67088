// The settings that give target elements their integration points.
import { InputError } from "../../base/input-error.ts";
import { LIMITS } from "../../base/limits.ts";
import { equalLayerMiddles, evenPositions, gaussPositions, lobattoPositions } from "../../model/thickness-rules.ts";
import type { Settings } from "./command-file.ts";
import type { PointKeys } from "./job.ts";

const RULES = {
  GAUSS: { place: gaussPositions, assumed: undefined },
  LOBATTO: { place: lobattoPositions, assumed: undefined },
  EVEN: { place: evenPositions, assumed: undefined },
  AUTOFORM: { place: evenPositions, assumed: "evenly spaced from -1 to 1" },
  MOLDFLOW: { place: equalLayerMiddles, assumed: "the middles of equal layers" },
};

export function toPointKeys(settings: Settings): PointKeys | undefined {
  const given = settings.all("NINT", "NPLANE", "NTHICK", "IntegrationRule", "ThicknessPositions");
  if (given.length === 0) return undefined;
  const layers = settings.get("NTHICK");
  const listed = settings.find("ThicknessPositions");
  if (listed && (listed.value.length !== (layers ?? listed.value.length) || listed.value.length > LIMITS.layers)) {
    const problem = `ThicknessPositions has ${listed.value.length} values, but NTHICK is ${layers ?? `at most ${LIMITS.layers}`}`;
    throw new InputError(listed.at, problem, "Make them agree");
  }
  const [rule, planePoints, solidPoints] = [
    settings.get("IntegrationRule"),
    settings.get("NPLANE"),
    settings.get("NINT"),
  ];
  const { place, assumed } = RULES[rule ?? "GAUSS"];
  return {
    at: given[0].at,
    names: given.map(({ key }) => key),
    overrideSection: settings.get("OverrideSection") ?? false,
    planePoints: planePoints && Number(planePoints),
    solidPoints: solidPoints && Number(solidPoints),
    positions: listed?.value ?? (layers === undefined ? undefined : place(layers)),
    rule: rule && place,
    caution:
      assumed && !listed
        ? `the positions of ${rule} are not public and are taken as ${assumed}; give ThicknessPositions to set them`
        : undefined,
  };
}
