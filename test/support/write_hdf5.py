"""Writes the HDF5 files that standard input describes as JSON; hdf5-files.js has the form."""
import json
import sys

import h5py
import numpy as np

NAMED_TYPES = {"text": h5py.string_dtype(), "list": h5py.vlen_dtype(np.int32)}


def array_of(item):
    if not isinstance(item, dict):
        return item
    kind = item.get("type", "f8")
    if isinstance(kind, str):
        return np.array(item["data"], dtype=NAMED_TYPES.get(kind, kind))
    rows = np.zeros((len(item["data"]), 1), [(name, NAMED_TYPES.get(each, each)) for name, each in kind.items()])
    for at, row in enumerate(item["data"]):
        for (name, each), value in zip(kind.items(), row):
            rows[name][at, 0] = np.array(value, np.int32) if each == "list" else value
    return rows


def add(file, path, item):
    options = {key: tuple(value) if isinstance(value, list) else value for key, value in item.get("options", {}).items()}
    if "link" in item:
        file[path] = h5py.ExternalLink(item["file"], item["link"]) if "file" in item else h5py.SoftLink(item["link"])
    elif "virtual" in item:
        layout = h5py.VirtualLayout(options["shape"], "f8")
        layout[:] = h5py.VirtualSource(item["virtual"], path, options["shape"])
        file.create_virtual_dataset(path, layout)
    elif "external" in item:
        file.create_dataset(path, options["shape"], "f8", external=[(item["external"], 0, h5py.h5f.UNLIMITED)])
    elif "shape" in options:
        dataset = file.create_dataset(path, dtype=item.get("type", "f8"), **options)
        if item["data"]:
            dataset[: len(item["data"])] = array_of(item)
    else:
        file.create_dataset(path, data=array_of(item), **options)


for name, tree in json.load(sys.stdin).items():
    with h5py.File(name, "w", **tree.pop("options", {})) as file:
        for path, item in tree.items():
            owner, _, attribute = path.partition("@")
            if attribute:
                (file[owner] if owner in file else file.create_group(owner)).attrs[attribute] = array_of(item)
            else:
                add(file, path, item)
