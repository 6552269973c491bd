// Identifiers that the languages have taken. A member must avoid keywords and types, and a function
// also the built-in functions. In these lists a * stands for any characters.
#include <string.h>

#include "back/c/names.h"
#include "back/shader/language.h"

// With the words that GLSL 4.60, ES 3.20 and Vulkan's GLSL keep for later.
static const char glsl_keywords[] =
    "active asm atomic_uint attribute bool break buffer case cast centroid class coherent common "
    "const continue "
    "default discard do double else enum extern external false filter fixed flat float for goto "
    "half highp if in inline "
    "inout input int interface invariant layout long lowp mediump namespace noinline noperspective "
    "out output packed partition patch "
    "precise precision public readonly resource restrict return row_major sample shared short "
    "sizeof smooth static struct subroutine "
    "superp switch template this true typedef uint uniform union unsigned using varying void "
    "volatile while writeonly "
    "sampler samplerShadow sampler1D* sampler2D* sampler3D* samplerCube* samplerBuffer isampler* "
    "usampler* image1D* image2D* image3D* "
    "imageCube* imageBuffer iimage* uimage* texture1D* texture2D* texture3D* textureCube* "
    "textureBuffer subpassInput* gl_* GL_*";

// Each of these is followed by 2, 3 or 4, or by two of those with an x between them.
static const char glsl_sized[] = "vec bvec dvec fvec hvec ivec uvec mat dmat";

static const char glsl_functions[] =
    "bitCount bitfield* barrier dFdx* dFdy* EmitVertex EndPrimitive equal faceforward findLSB "
    "findMSB floatBitsTo* fma fract fwidth* greaterThan* "
    "imageLoad imageSize imageStore intBitsToFloat inverse inversesqrt isinf isnan lessThan* "
    "matrixCompMult memoryBarrier* mix mod noise1 noise2 noise3 noise4 not "
    "notEqual outerProduct packHalf2x16 packSnorm* packUnorm* roundEven texelFetch* texture "
    "textureGather* textureGrad* textureLod* textureOffset "
    "textureProj* textureSize uintBitsToFloat unpackHalf2x16 unpackSnorm* unpackUnorm*";

static const char hlsl_keywords[] =
    "asm asm_fragment auto break case catch cbuffer centroid char class column_major compile "
    "compile_fragment const const_cast continue "
    "default delete discard do dynamic_cast else enum explicit export extern false for friend "
    "fxgroup globallycoherent goto groupshared if in inline inout "
    "interface line lineadj linear long matrix mutable namespace new nointerpolation noperspective "
    "NULL operator out packoffset pass pixelfragment point "
    "precise private protected public register reinterpret_cast return row_major sample sampler "
    "sampler1D sampler2D sampler3D samplerCUBE sampler_state shared short signed sizeof snorm "
    "stateblock "
    "stateblock_state static static_cast string struct switch tbuffer technique technique10 "
    "technique11 template texture this throw triangle triangleadj true try typedef "
    "typename uniform union unorm unsigned using vector vertexfragment virtual void volatile while "
    "BlendState Buffer *StructuredBuffer *ByteAddressBuffer ConstantBuffer CompileShader "
    "ComputeShader DepthStencilState DepthStencilView DomainShader GeometryShader "
    "HullShader InputPatch LineStream OutputPatch PixelShader PointStream RasterizerState "
    "RenderTargetView RWBuffer RWTexture* SamplerState "
    "SamplerComparisonState Texture1D* Texture2D* Texture3D TextureCube* TriangleStream "
    "VertexShader "
    "bool double dword float half int uint min10float min12int min16float min16int min16uint "
    "float16_t float32_t float64_t int16_t int32_t int64_t uint16_t uint32_t uint64_t";

static const char hlsl_sized[] =
    "bool double dword float half int uint min10float min12int min16float min16int min16uint";

static const char hlsl_functions[] =
    "abort and asdouble asfloat asint asuint atan2 clip countbits ddx* ddy* dst f16tof32 f32tof16 "
    "faceforward firstbithigh firstbitlow fma fmod frac fwidth "
    "isfinite isinf isnan lerp lit log10 mad msad4 mul noise or printf rcp reversebits rsqrt "
    "saturate select sincos tex1D* tex2D* tex3D* texCUBE*";

static const char wgsl_keywords[] =
    "alias break case const const_assert continue continuing default diagnostic discard else "
    "enable false fn for if let loop override requires "
    "return struct switch true var while _ __* "
    "NULL Self abstract active alignas alignof as asm asm_fragment async attribute auto await "
    "become binding_array cast catch class co_await co_return "
    "co_yield coherent column_major common compile compile_fragment concept const_cast consteval "
    "constexpr constinit crate debugger decltype delete "
    "demote demote_to_helper do dynamic_cast enum explicit export extends extern external "
    "fallthrough filter final finally friend from fxgroup get goto "
    "groupshared highp impl implements import inline instanceof interface layout lowp macro "
    "macro_rules match mediump meta mod module move mut mutable "
    "namespace new nil noexcept noinline nointerpolation non_coherent noncoherent noperspective "
    "null nullptr of operator package packoffset partition pass "
    "patch pixelfragment precise precision premerge priv protected pub public readonly ref "
    "regardless register reinterpret_cast require resource restrict "
    "self set shared sizeof smooth snorm static static_assert static_cast std subroutine super "
    "target template this thread_local throw trait try type "
    "typedef typeid typename typeof union unless unorm unsafe unsized use using varying virtual "
    "volatile wgsl where with writeonly yield";

// WGSL lets a function hide these, from the whole shader.
static const char wgsl_functions[] =
    "array arrayLength atan2 atomic bitcast bool dpdx* dpdy* f16 f32 faceForward fma fract fwidth* "
    "i32 inverseSqrt mat2x* mat3x* mat4x* mix ptr sampler saturate select "
    "textureDimensions textureGather* textureLoad textureSample* textureStore u32 vec2 vec2f vec2h "
    "vec2i vec2u vec3 vec3f vec3h vec3i vec3u vec4 vec4f vec4h vec4i vec4u";

static const char shared_functions[] =
    "abs acos acosh all any asin asinh atan atanh ceil clamp cos cosh cross degrees determinant "
    "distance dot exp exp2 floor frexp ldexp length log log2 main max "
    "min modf normalize pow radians reflect refract round sign sin sinh smoothstep sqrt step tan "
    "tanh transpose trunc";

static const char cuda_names[] =
    "blockDim blockIdx gridDim threadIdx warpSize dim3 max min norm normf norm3d* norm4d* normcdf* "
    "rcbrt* rhypot* rnorm* rsqrt rsqrtf sinpi sinpif cospi cospif sincospi*";

static const char cuda_sized[] =
    "char double float int long longlong short uchar uint ulong ulonglong ushort";

static bool is_listed(const char *list, const char *name) {
    return xf_matches_any(list, name, strlen(name));
}

// "vec3" or "float4x4"
static bool is_sized_type(const char *list, const char *name) {
    size_t length = strlen(name);
    if (length < 2 || !strchr("1234", name[length - 1]))
        return false;
    bool is_matrix = length > 3 && name[length - 2] == 'x' && strchr("1234", name[length - 3]);
    return xf_matches_any(list, name, length - (is_matrix ? 3 : 1));
}

static const char *reserved_in(const char *keywords, const char *sized, const char *functions,
                               const char *name, bool is_member) {
    if (is_listed(keywords, name) || is_sized_type(sized, name))
        return "is a reserved word";
    if (is_listed("XFOLD_*", name))
        return "starts as the macros of generated code do";
    return !is_member && (is_listed(functions, name) || is_listed(shared_functions, name))
               ? "is built in"
               : NULL;
}

const char *xf_reserved_in_glsl(const char *name, bool is_member) {
    if (strstr(name, "__"))
        return "has two underscores in a row, so it is reserved";
    return reserved_in(glsl_keywords, glsl_sized, glsl_functions, name, is_member);
}

const char *xf_reserved_in_hlsl(const char *name, bool is_member) {
    return reserved_in(hlsl_keywords, hlsl_sized, hlsl_functions, name, is_member);
}

const char *xf_reserved_in_wgsl(const char *name, bool is_member) {
    return reserved_in(wgsl_keywords, "", wgsl_functions, name, is_member);
}

const char *xf_reserved_in_cuda(const char *name, bool is_member) {
    if (is_member)
        return xf_reserved_as_member(name);
    return is_listed(cuda_names, name) || is_sized_type(cuda_sized, name)
               ? "belongs to CUDA"
               : xf_reserved_as_function(name);
}
