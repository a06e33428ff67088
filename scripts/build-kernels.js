// Compiles assembly/, and derives from its source what the driver must know: enums, structs and signatures.
// So a memory layout is written once. src/kernels/binding.ts reads the result.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { CommonFlags, NodeKind } from "assemblyscript";
import asc from "assemblyscript/asc";

const NUMBERS = { i32: 4, u32: 4, usize: 4, f64: 8, bool: 1 };
const ARRAYS = { Reals: "Float64Array", Ints: "Int32Array", Bytes: "Uint8Array" };
const POINTER_BYTES = 4;

const [enums, classes, functions] = [new Map(), new Map(), new Map()];
const textOf = (node) => node.range.toString();

function membersOf(declarations) {
  return declarations.map(({ name, type }) => {
    const [, optional, plain] = /^(Optional<)?(\w+)/.exec(textOf(type));
    return { name: name.text, type: plain, optional: optional !== undefined };
  });
}

function define(table, name, value) {
  table.set(name, table.has(name) ? undefined : value);
}

function collect(statement) {
  if (!statement.is?.(CommonFlags.Export)) return;
  const name = statement.name?.text;
  if (statement.kind === NodeKind.EnumDeclaration) {
    let next = 0;
    const values = statement.values.map((member) => {
      if (member.initializer) next = Number(textOf(member.initializer));
      if (!Number.isInteger(next)) throw new Error(`${name}.${member.name.text} must be a whole number`);
      return [member.name.text, next++];
    });
    define(enums, name, values);
  } else if (statement.kind === NodeKind.ClassDeclaration)
    define(classes, name, membersOf(statement.members.filter(({ kind }) => kind === NodeKind.FieldDeclaration)));
  else if (statement.kind === NodeKind.FunctionDeclaration) {
    const { parameters, returnType } = statement.signature;
    define(functions, name, { parameters: membersOf(parameters), result: textOf(returnType) });
  }
}

function lookUp(table, name) {
  if (table.get(name)) return table.get(name);
  throw new Error(`${name} must be exported from exactly one file of assembly/`);
}

const arrayTypeOf = (type) => ARRAYS[type.replace(/^Out/, "")];
const isStruct = (type) =>
  !(type in NUMBERS || enums.has(type) || arrayTypeOf(type) || ["Pages", "void"].includes(type));
/** `xLength` beside an array `x` is filled in by the driver. */
const lengthOf = ({ name }, members) => members.find((array) => `${array.name}Length` === name)?.name;

/** Fields lie in their order, each aligned to its size. */
function laidOut(members) {
  let end = 0;
  const fields = members.map((member) => {
    const size = NUMBERS[member.type] ?? POINTER_BYTES;
    end = Math.ceil(end / size) * size + size;
    const array = lengthOf(member, members);
    const type = array ? "length" : enums.has(member.type) ? "i32" : member.type;
    return { name: array ?? member.name, type, offset: end - size };
  });
  return { bytes: end, fields };
}

function typeScriptOf(type, struct) {
  if (isStruct(type)) return struct(type);
  return arrayTypeOf(type) ?? { bool: "boolean", void: "void", Pages: "readonly Float64Array[]" }[type] ?? "number";
}

function declared(members) {
  const given = (type) => `Structs["${type}"] | Pinned<"${type}">`;
  return members
    .filter((member) => !lengthOf(member, members))
    .map(({ name, type, optional }) => [name, optional, typeScriptOf(type, given)]);
}

function describe(exported) {
  const kernels = exported.map((name) => [name, lookUp(functions, name)]);
  const structs = new Set(
    kernels.flatMap(([, { parameters, result }]) => [...parameters.map(({ type }) => type), result]),
  );
  for (const type of structs) if (isStruct(type)) for (const field of lookUp(classes, type)) structs.add(field.type);
  const structList = [...structs].filter(isStruct).map((name) => [name, lookUp(classes, name)]);
  const enumList = [...enums.keys()].map((name) => [name, lookUp(enums, name)]);
  const table = (list, row) => JSON.stringify(Object.fromEntries(list.map(([name, each]) => [name, row(each)])));
  const signatureOf = ({ parameters, result }) => ({
    parameters: laidOut(parameters).fields.map(({ name, type }) => ({ name, type })),
    result: enums.has(result) ? "i32" : result,
  });
  const script = [
    ...enumList.map(([name, values]) => `export const ${name} = ${JSON.stringify(Object.fromEntries(values))};`),
    `export const STRUCTS = /* @__PURE__ */ JSON.parse('${table(structList, laidOut)}');`,
    `export const SIGNATURES = /* @__PURE__ */ JSON.parse('${table(kernels, signatureOf)}');`,
  ];
  const types = [
    ...enumList.map(
      ([name, values]) =>
        `export const ${name}: { ${values.map(([key, value]) => `readonly ${key}: ${value}`).join("; ")} };`,
    ),
    "export const STRUCTS: Record<string, { bytes: number; fields: { name: string; type: string; offset: number }[] }>;",
    "export const SIGNATURES: Record<string, { parameters: { name: string; type: string }[]; result: string }>;",
    "export interface Pinned<Name> { readonly struct: Name; readonly address: number }",
    "export interface Structs {",
    ...structList.map(([name, members]) => {
      const fields = declared(members).map(([field, optional, type]) => `${field}${optional ? "?" : ""}: ${type}`);
      return `  ${name}: { ${fields.join("; ")} };`;
    }),
    "}\nexport interface Kernels {",
    ...kernels.map(([name, { parameters, result }]) => {
      const list = declared(parameters).map(
        ([each, optional, type]) => `${each}: ${type}${optional ? " | undefined" : ""}`,
      );
      return `  ${name}(${list.join(", ")}): ${typeScriptOf(result, (type) => `Structs["${type}"]`)};`;
    }),
    "}",
  ];
  return { script, types };
}

const transform = {
  afterParse(parser) {
    for (const source of parser.sources) if (!source.isLibrary) source.statements.forEach(collect);
  },
};
const streams = { stdout: process.stdout, stderr: process.stderr };
await mkdir("build", { recursive: true });
const { error } = await asc.main(["--config", "asconfig.json"], { ...streams, transforms: [transform] });
if (error) process.exit(1);
const binary = await readFile("build/kernels.wasm");
const exported = WebAssembly.Module.exports(new WebAssembly.Module(binary)).filter(({ kind }) => kind === "function");
const { script, types } = describe(exported.map(({ name }) => name));
await writeFile("build/kernel-binary.js", `export default "${binary.toString("base64")}";\n`);
await writeFile("build/kernel-layouts.js", `${script.join("\n")}\n`);
await writeFile("build/kernel-layouts.d.ts", `${types.join("\n")}\n`);
