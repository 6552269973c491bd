// Runs a WGSL compute shader in Dawn, which is Chrome's WebGPU, on OpenGL ES:
// node dawn.mjs FOLDER_OF_WEBGPU SHADER GIVEN RESULTS INVOCATIONS
// GIVEN's bytes are the storage buffer at binding 0 and the uniform one at 2. RESULTS is as long,
// and gets binding 1.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, shaderFile, givenFile, resultsFile, invocations] = process.argv.slice(2);
const { create, globals } = await import(pathToFileURL(`${folder}/index.js`));
const { STORAGE, UNIFORM, COPY_SRC, COPY_DST, MAP_READ } = globals.GPUBufferUsage;

const gpu = create(["backend=opengles"]);
const device = await (await gpu.requestAdapter({ featureLevel: "compatibility" })).requestDevice();
device.pushErrorScope("validation");

const bytes = readFileSync(givenFile);
const buffer = (usage) => device.createBuffer({ size: bytes.length, usage });
const [given, results] = [buffer(STORAGE | COPY_DST), buffer(STORAGE | COPY_SRC)];
const [uniforms, readable] = [buffer(UNIFORM | COPY_DST), buffer(MAP_READ | COPY_DST)];
device.queue.writeBuffer(given, 0, bytes);
device.queue.writeBuffer(uniforms, 0, bytes);

const layout = device.createBindGroupLayout({
  entries: ["storage", "storage", "uniform"].map((type, binding) => (
    { binding, visibility: globals.GPUShaderStage.COMPUTE, buffer: { type } })),
});
const entries = [{ buffer: given }, { buffer: results },
                 { buffer: uniforms, size: Math.min(bytes.length, 16384) }]
  .map((resource, binding) => ({ binding, resource }));

const encoder = device.createCommandEncoder();
const pass = encoder.beginComputePass();
pass.setPipeline(device.createComputePipeline({
  layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
  compute: { module: device.createShaderModule({ code: readFileSync(shaderFile, "utf8") }) },
}));
pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
pass.dispatchWorkgroups(Number(invocations));
pass.end();
encoder.copyBufferToBuffer(results, 0, readable, 0, bytes.length);
device.queue.submit([encoder.finish()]);

const error = await device.popErrorScope();
if (error) {
  console.error(error.message);
  process.exit(1);
}
await readable.mapAsync(globals.GPUMapMode.READ);
writeFileSync(resultsFile, new Uint8Array(readable.getMappedRange()));
process.exit(0); // Dawn would keep Node waiting
