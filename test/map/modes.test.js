import { assertRefused, map } from "../support/jobs.js";
import { suite } from "../support/suite.js";

const test = suite("modes");

test("keys that do not suit the mode are refused before any file is read", async () => {
  const cases = [
    [
      ["ALGORITHM = MLS"],
      /job.in:1: .* MLS cannot take shells to shells. Choose among ClosestPoint, Projection.* Average/,
    ],
    [["ENVYO = SHELL-SOLID", "ALGORITHM = Average"], /job.in:2: .* Choose among ClosestPoint.* Projection\./],
    [["ENVYO = POINTS-SHELL", "ALGORITHM = Projection"], /Choose among ClosestPoint, Shepard.* MLS/],
    [["ENVYO = SOLID-SOLID", "MapThickness = YES"], /MapThickness does not go with the mode SOLID-SOLID/],
    [["ENVYO = SHELL-SOLID", "ThicknessPositions = -1 1"], /solids have no thickness/],
    [["ENVYO = SOLID-SHELL", "RoundTrip = YES"], /elements of one kind/],
    [["ENVYO = POINTS-SOLID", "TRAFO_OPTION = ICP"], /takes moves only/],
    [["ENVYO = THESEUS-SOLID", "MaxNormalAngle = 45"], /normals of two shells/],
    [["PointColumn = thinning;&HISV#2"], /no table of points/],
    [["ENVYO = SOLID-SHELL", "HISV_Angle = 1;SIN"], /job.in:2: this declaration counts from a shell's frame/],
    [["ENVYO = SOLID-SOLID", "HISV_Tensor = 1;ELEMENT;xx yy xy yz zx"], /counts from a shell's frame/],
    [["ENVYO = SHELL-SOLID", "HISV_Tensor = 1;ELEMENT;xx yy xy"], /three history variables are too few/],
  ];
  for (const [lines, pattern] of cases) await assertRefused(map({ "source.k": "", "target.k": "" }, lines), pattern);
  await assertRefused(map({ "source.k": "" }, "ENVYO = POINTS-SHELL"), /POINTS-SHELL needs TargetFile/);
});

test.run();
