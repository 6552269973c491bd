"""Calling generated functions as the manual says to, from a driver in each language."""

import os
import shlex
from dataclasses import dataclass, field
from pathlib import Path

import tap
import tools

WIDTH = 96  # numbers in a row, in or out. The last one in says which call it is for


@dataclass
class Call:
    kernel: str
    function: str
    params: list  # (name, how many numbers)
    inputs: int
    outputs: object  # how many numbers, or "bool", "matrix", "pose" or "jacobian"
    rows: list = field(default_factory=list)  # each the params' numbers and then the inputs
    types: tuple = ("float", "float")  # in and out, in C

    def output_count(self):
        return {"bool": 1, "matrix": 16, "pose": 7, "jacobian": 6 * len(self.params)}.get(
            self.outputs, self.outputs)

    def members(self):
        """Each member's name, and where its numbers are in a row."""
        first = 0
        for name, count in self.params:
            yield name, range(first, first + count)
            first += count

    def input_places(self):
        first = sum(count for _, count in self.params)
        return range(first, first + self.inputs)


TYPES = {"glsl": {1: "float", 2: "vec2", 3: "vec3", 4: "vec4", 9: "mat3", 16: "mat4"},
         "hlsl": {1: "float", 2: "float2", 3: "float3", 4: "float4", 9: "float3x3", 16: "float4x4"},
         "wgsl": {1: "f32", 2: "vec2f", 3: "vec3f", 4: "vec4f", 9: "mat3x3f", 16: "mat4x4f"}}
MAIN = {
    "glsl": """layout(local_size_x = 1) in;
layout(std430, binding = 0) buffer Given { float given[]; };
layout(std430, binding = 1) buffer Results { float results[]; };
void main() { int at = int(gl_GlobalInvocationID.x) * WIDTH;""",
    "hlsl": """RWStructuredBuffer<float> given : register(u0);
RWStructuredBuffer<float> results : register(u1);
[numthreads(1, 1, 1)] void main(uint3 id : SV_DispatchThreadID) { int at = id.x * WIDTH;""",
    "wgsl": """@group(0) @binding(0) var<storage, read_write> given: array<f32>;
@group(0) @binding(1) var<storage, read_write> results: array<f32>;
@compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
let at = id.x * WIDTH;""",
}


def shader_statements(call, target):
    types = TYPES[target]

    def built(places):
        text = f"{types[len(places)]}({', '.join(f'given[at + {i}]' for i in places)})"
        return f"transpose({text})" if target == "hlsl" and len(places) == 16 else text

    def variable(type_, name):
        return f"var {name}: {type_}" if target == "wgsl" else f"{type_} {name}"

    lines = [variable(f"{call.kernel}_params", "params")] if call.params else []
    lines += [f"params.{name} = {built(places)}" for name, places in call.members()]
    arguments = ["params"] * bool(call.params)
    arguments += [built(call.input_places())] if call.inputs else []
    result = f"{call.function}_result"
    type_ = {"bool": "bool", "matrix": types[16], "pose": result, "jacobian": result}.get(
        call.outputs) or types[call.outputs]
    lines.append(f"{variable(type_, 'r')} = {call.function}({', '.join(arguments)})")
    return lines + [f"results[at + {i}] = {part}" for i, part in enumerate(parts(call, target))]


def parts(call, target):
    """Of the result `r`. A matrix is multiplied by each axis, so a transposed one would show."""
    types = TYPES[target]
    if call.outputs == "bool":
        return [f"{types[1]}(r)"]
    if call.outputs == "matrix":
        axes = [f"{types[4]}({', '.join(f'{i == k:d}.0' for i in range(4))})" for k in range(4)]
        columns = [f"mul(r, {axis})" if target == "hlsl" else f"(r * {axis})" for axis in axes]
        return [f"{column}.{row}" for row in "xyzw" for column in columns]
    if call.outputs == "pose":
        return [f"r.translation.{c}" for c in "xyz"] + [f"r.rotation.{c}" for c in "xyzw"]
    if call.outputs == "jacobian":
        return [f"r.{member}[{i}].{c}" for member in ("velocity", "angular_velocity")
                for c in "xyz" for i in range(len(call.params))]
    if call.outputs == 9:
        return [f"r[{i // 3}][{i % 3}]" for i in range(9)]
    return [f"r.{c}" for c in "xyzw"[:call.outputs]]


def shader(code, calls, target):
    cases = [f"if (given[at + {WIDTH - 1}] == {i}.0) {{\n" +
             "".join(f"{line};\n" for line in shader_statements(call, target)) + "}\n"
             for i, call in enumerate(calls)]
    version = "#version 430\n" if target == "glsl" else ""
    return version + code + MAIN[target].replace("WIDTH", str(WIDTH)) + "".join(cases) + "}\n"


def c_statements(call):
    in_type, out_type = call.types
    compute_type = "double" if "double" in call.types else "float"
    lines = [f"{call.kernel}_params params"] if call.params else []
    lines += [f"params.{name}{f'[{k}]' * (len(places) > 1)} = ({compute_type})given[{i}]"
              for name, places in call.members() for k, i in enumerate(places)]
    if call.inputs:
        numbers = ", ".join(f"({in_type})given[{i}]" for i in call.input_places())
        lines.append(f"const {in_type} in[] = {{{numbers}}}")
    arguments = ["&params"] * bool(call.params) + ["in"] * bool(call.inputs)
    if call.outputs == "bool":
        return lines + [f"results[0] = {call.function}({', '.join(arguments)})"]
    return lines + [f"{out_type} out[{call.output_count()}]",
                    f"{call.function}({', '.join(arguments + ['out'])})",
                    f"for (int i = 0; i < {call.output_count()}; i++) results[i] = (double)out[i]"]


def c_dispatch(calls):
    cases = [f"if ((int)given[{WIDTH - 1}] == {i}) {{\n" +
             "".join(f"{line};\n" for line in c_statements(call)) + "}\n"
             for i, call in enumerate(calls)]
    return "void dispatch(const double *given, double *results) {\n" + "".join(cases) + "}\n"


C_MAIN = f"""
#include <stdio.h>
int main(void) {{
    double given[{WIDTH}], results[{WIDTH}] = {{0}};
    for (;;) {{
        for (int i = 0; i < {WIDTH}; i++)
            if (scanf("%lf", &given[i]) != 1)
                return 0;
        dispatch(given, results);
        for (int i = 0; i < {WIDTH}; i++)
            printf("%.17g ", results[i]);
    }}
}}
"""
C_COMPILERS = {"c": ("CC", "cc", "-std=c99"), "c++": ("CXX", "c++", "-std=c++11")}


def run_inline(code, calls, language, numbers):
    variable, default, standard = C_COMPILERS[language]
    compiler = shlex.split(os.environ.get(variable, default))
    tap.need(compiler[0])
    Path("rig.h").write_text(code)
    Path("driver.c").write_text('#include "rig.h"\n#include "rig.h"\nstatic ' + c_dispatch(calls) +
                                C_MAIN)
    tap.run(*compiler, standard, "-O1", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion",
            "-Wdouble-promotion", "-Werror", "-x", language, "driver.c", "-o", "driver", "-lm")
    printed = tap.run("./driver", input=" ".join(map(repr, numbers))).stdout
    return [float(x) for x in printed.split()]


def run(source, calls, language):
    """For each call, a list of results for each of its rows."""
    rows = [[*map(float, row), *[0.0] * (WIDTH - 1 - len(row)), float(i)]
            for i, call in enumerate(calls) for row in call.rows]
    assert rows and all(len(row) == WIDTH for row in rows)
    numbers = [x for row in rows for x in row]
    if language in C_COMPILERS:
        results = run_inline(tools.generate(source, "inline"), calls, language, numbers)
    else:
        text = shader(tools.generate(source, language), calls, language)
        results = tools.compute(text, language, numbers, len(rows))
    starts = iter(range(0, len(numbers), WIDTH))
    return [[results[start:start + call.output_count()] for _, start in zip(call.rows, starts)]
            for call in calls]
