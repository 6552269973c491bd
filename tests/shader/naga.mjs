// node naga.mjs FOLDER_OF_NAGA_WASM IN.wgsl OUT.spv
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, input, output] = process.argv.slice(2);
const { translate } = await import(pathToFileURL(`${folder}/dist/node.js`));
const words = translate({ from: "wgsl", to: "spirv", source: readFileSync(input, "utf8") });
writeFileSync(output, Buffer.from(words.buffer, words.byteOffset, words.byteLength));
