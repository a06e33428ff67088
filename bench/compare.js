import { Findings } from "../src/base/findings.ts";
import { readDeck } from "../src/formats/keyword/read-deck.ts";
import { Inputs } from "../src/io/inputs.ts";
import { RecordSlot, rowLength } from "../src/model/state.ts";
import { disk } from "../src/node/disk.ts";

const read = (path) => readDeck({ path, at: { file: path } }, new Inputs(disk), new Findings(), { stress: true });

function valuesOf(store, record) {
  const field = (name) => store.records[record + RecordSlot[name]];
  const length = rowLength(store, record) * field("planePoints") * field("layers");
  return store.pages[field("page")].subarray(field("offset"), field("offset") + length);
}

/** Throws unless two results have the same elements and, within `tolerance` x max(1, |value|), the same stresses. */
export async function expectSameResult(oursPath, peerPath, tolerance) {
  const [ours, peer] = [(await read(oursPath)).stress, (await read(peerPath)).stress];
  const [ourStore, peerStore] = [ours.store, peer.store];
  if (ours.ownerIds.length === 0 || ours.ownerIds.length !== peer.ownerIds.length)
    throw new Error(`${oursPath} and ${peerPath} differ in length`);
  for (let entry = 0; entry < ours.ownerIds.length; entry++) {
    const [a, b] = [valuesOf(ourStore, entry * RecordSlot.count), valuesOf(peerStore, entry * RecordSlot.count)];
    let same = a.length === b.length && ours.ownerIds.data[entry] === peer.ownerIds.data[entry];
    for (let at = 0; at < a.length; at++) same &&= Math.abs(a[at] - b[at]) <= tolerance * Math.max(1, Math.abs(b[at]));
    if (!same) throw new Error(`element ${ours.ownerIds.data[entry]} differs between ${oursPath} and ${peerPath}`);
  }
}
