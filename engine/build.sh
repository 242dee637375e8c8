#!/usr/bin/env bash
# Builds engine.wasm from the crate and stamps it. README.md lists what this needs.
set -euo pipefail
cd "$(dirname "$0")"

BINARYEN=binaryen@132.0.0
# src/sandbox/wasm/layout.ts knows this size: the stack comes first in memory.
STACK_BYTES=8388608

# V8 compiles the engine anew in each process, so small code is quicker than fast code.
# __GLIBC__ makes QuickJS ask for the size of a block. Without that, its collector counts no bytes.
cflags="-Os -mnontrapping-fptoint -D__GLIBC__"
for name in malloc calloc realloc; do cflags+=" -D$name=hira_$name"; done
# src/math.rs passes these on to the host.
for name in acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 hypot log log10 log1p log2 pow \
  sin sinh tan tanh; do cflags+=" -D$name=hira_$name"; done
cflags+=" -Dfmod=hira_fmod -I$PWD/c -ffile-prefix-map=$PWD=engine"
rustflags=(
  -Ctarget-feature=+bulk-memory,+nontrapping-fptoint
  "-Clink-arg=-zstack-size=$STACK_BYTES" -Clink-arg=--wrap=sbrk -Clink-arg=--wrap=JS_PromiseMarkAsHandled
  "--remap-path-prefix=$PWD=engine"
)

if [[ -n ${WASI_SDK:-} ]] && rustup target list --installed 2>/dev/null | grep -qx wasm32-wasip1; then
  cargo=(cargo)
  std=()
  export CC_wasm32_wasip1=$WASI_SDK/bin/clang AR_wasm32_wasip1=$WASI_SDK/bin/ar
  headers="--sysroot=$WASI_SDK/share/wasi-sysroot"
else
  cargo=(/usr/bin/cargo)
  std=(-Zbuild-std=std,panic_abort)
  export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 LIBCLANG_PATH=/usr/lib/llvm-19/lib
  export CC_wasm32_wasip1=clang-19 AR_wasm32_wasip1=llvm-ar-19
  headers="--target=wasm32-wasi -isystem /usr/include/wasm32-wasi"
  rustflags+=(-Clinker=wasm-ld-19 -Clink-self-contained=no -L/usr/lib/wasm32-wasi)
  library=$($RUSTC --print sysroot)/lib/rustlib/src/rust
  rustflags+=("--remap-path-prefix=$library=rust" "--remap-path-prefix=$(realpath "$library")=rust")
fi

"${cargo[@]}" fetch --locked
for registry in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
  rustflags+=("--remap-path-prefix=$registry=crates")
done

# Patches go on a copy of their crate. A path override leaves Cargo.lock as it is.
patched_copy() {
  local crate=$1 folder=$2 manifest
  shift 2
  manifest=$("${cargo[@]}" metadata --locked --format-version 1 | node -p \
    "JSON.parse(fs.readFileSync(0)).packages.find(({ name }) => name === '$crate').manifest_path")
  mkdir -p target
  rm -rf "target/$crate"
  cp -R "$(dirname "$manifest")" "target/$crate"
  for file in "$@"; do
    patch --directory "target/$crate/$folder" --strip 1 --fuzz 0 --batch --silent <"$file"
  done
}
patched_copy rquickjs-sys quickjs patches/*.patch
patched_copy javy . rquickjs/javy.patch

export RQUICKJS_SYS_NO_WASI_SDK=1
export CFLAGS_wasm32_wasip1="$headers $cflags" BINDGEN_EXTRA_CLANG_ARGS_wasm32_wasip1=$headers
CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${rustflags[*]}") \
  "${cargo[@]}" build --locked --release --target wasm32-wasip1 --target-dir target "${std[@]}" \
  --config 'paths=["target/rquickjs-sys", "target/javy"]'

binaryen() {
  npx --yes --package "$BINARYEN" -- "$@" --enable-bulk-memory --enable-bulk-memory-opt --enable-sign-ext \
    --enable-nontrapping-float-to-int --enable-mutable-globals --enable-reference-types --enable-multivalue
}
binaryen wasm-merge target/wasm32-wasip1/release/hira_engine.wasm engine wasi.wat wasi_snapshot_preview1 \
  -o target/merged.wasm
# Inlining large functions into the interpreter's loop makes V8 compile it more slowly, and worse.
binaryen wasm-opt target/merged.wasm -O3 --one-caller-inline-max-function-size 50 \
  --strip-debug --strip-producers -o engine.wasm

node stamp.js --write
