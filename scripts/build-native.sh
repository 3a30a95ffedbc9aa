#!/usr/bin/env bash
# Builds @tensorflow/tfjs-node where its own download cannot be had, against the C library in PyPI's tensorflow-cpu.
# Run it in the project that has inventory-gym. It needs Linux on x86-64, pip, a C++ compiler and Node's headers.
set -euo pipefail

wheel=tensorflow-cpu==2.15.1
node_prefix=$(dirname "$(dirname "$(readlink -f "$(command -v node)")")")
if [[ ! -f $node_prefix/include/node/node_api.h ]]; then
  echo "error: Node's headers are not in $node_prefix/include/node. Install a Node.js that has them." >&2
  exit 2
fi

package=$PWD/node_modules/@tensorflow/tfjs-node
[[ -d $package ]] || npm install --no-save --ignore-scripts --no-audit --no-fund @tensorflow/tfjs-node@4.22.0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python3 -m pip download --quiet --no-deps --only-binary :all: --python-version 3.11 \
  --platform manylinux2014_x86_64 --dest "$work" "$wheel"
python3 -m zipfile --extract "$work"/*.whl "$work"

rm -rf "$package/deps"
mkdir -p "$package/deps/lib"
mv "$work/tensorflow/include" "$package/deps/include"
mv "$work"/tensorflow/libtensorflow_{cc,framework}.so.2 "$package/deps/lib"
cd "$package"
ln -s libtensorflow_cc.so.2 deps/lib/libtensorflow.so
ln -s libtensorflow_framework.so.2 deps/lib/libtensorflow_framework.so

npm exec --no -c "node-pre-gyp rebuild --build-from-source --nodedir='$node_prefix' --loglevel=warn"
TF_CPP_MIN_LOG_LEVEL=2 node -e "require('.').tensor([2]).square().dataSync(); console.log('tfjs-node works.')"
