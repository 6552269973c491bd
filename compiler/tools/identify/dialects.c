// What a paste's words say of its order. It may state that, as a comment's "column-major" does, or
// name a program whose habits are known.
#include <string.h>

#include "tools/identify/choices.h"
#include "tools/identify/phrase.h"

static const struct {
    const char *phrase;
    Answer answer;
    bool not_in_comments; // where "90 deg" may describe 1.57
} statements[] = {
    {"column major", AS_ROW_VECTORS, false},
    {"col major", AS_ROW_VECTORS, false},
    {"row major", AS_COLUMN_VECTORS, false},
    {"x y z w", AS_XYZW, false},
    {"qx qy qz qw", AS_XYZW, false},
    {"scalar last", AS_XYZW, false},
    {"scalar first false", AS_XYZW, false},
    {"w x y z", AS_WXYZ, false},
    {"qw qx qy qz", AS_WXYZ, false},
    {"scalar first", AS_WXYZ, false},
    {"in rad", AS_RAD, false},
    {"in radians", AS_RAD, false},
    {"in deg", AS_DEG, false},
    {"in degrees", AS_DEG, false},
    {"rad", AS_RAD, true},
    {"radian", AS_RAD, true},
    {"radians", AS_RAD, true},
    {"degrees false", AS_RAD, true},
    {"deg", AS_DEG, true},
    {"degree", AS_DEG, true},
    {"degrees", AS_DEG, true},
};

typedef enum { LIKELY, CERTAIN } Certainty;

// The first that the text names, and that has an answer, counts.
static const struct {
    const char *program;
    const char *names[8];
    Answer answers[4];
    Certainty certainty;
} dialects[] = {
    {"Godot's constructor from vectors",
     {"Transform3D( Vector3", "Transform( Vector3", "Basis( Vector3", "Transform3D( new Vector3",
      "Basis( new Vector3"},
     {AS_ROW_VECTORS},
     CERTAIN},
    {"Godot's scene format",
     {"Transform3D(", "transform = Transform(", "Basis("},
     {AS_4X3, AS_COLUMN_VECTORS},
     CERTAIN},
    {"Godot 3", {"Transform("}, {AS_4X3, AS_COLUMN_VECTORS}, LIKELY},
    {"Godot's `Projection`", {"Projection("}, {AS_ROW_VECTORS}, CERTAIN},
    {"simd's `rows:`", {"( rows:"}, {AS_COLUMN_VECTORS}, CERTAIN},
    {"Apple's simd",
     {"simd_float3x3", "simd_float4x3", "simd_float4x4", "simd_double3x3", "simd_double4x4",
      "matrix_float3x3", "matrix_float4x4", "float4x4(["},
     {AS_4X3, AS_ROW_VECTORS},
     CERTAIN},
    {"Apple's matrix type",
     {"SCNMatrix4", "CATransform3D", "GLKMatrix4"},
     {AS_ROW_VECTORS},
     CERTAIN},
    {"Apple's simd", {"simd_quatf", "simd_quatd"}, {AS_XYZW}, CERTAIN},
    {"three.js's `set`",
     {"Matrix4().set(", "Matrix3().set(", "matrix.set("},
     {AS_COLUMN_VECTORS},
     CERTAIN},
    {"three.js's `elements`", {"elements"}, {AS_ROW_VECTORS}, CERTAIN},
    {"three.js", {"THREE.Quaternion"}, {AS_XYZW}, CERTAIN},
    {"three.js's order XYZ",
     {"_order : \"XYZ\"", "_order : 'XYZ'", "\"_order\" : \"XYZ\""},
     {AS_ZYX, AS_RAD},
     CERTAIN},
    {"CSS", {"matrix3d", "DOMMatrix", "DOMMatrixReadOnly"}, {AS_ROW_VECTORS}, CERTAIN},
    {"GLM", {"glm"}, {AS_4X3, AS_ROW_VECTORS, AS_WXYZ}, CERTAIN},
    {"GLSL", {"mat3", "mat4", "mat3x3", "mat4x3", "mat4x4"}, {AS_4X3, AS_ROW_VECTORS}, CERTAIN},
    {"GLSL", {"dmat3", "dmat4", "dmat3x3", "dmat4x4"}, {AS_ROW_VECTORS}, CERTAIN},
    {"nuScenes", {"\"token\"", "\"sensor_token\""}, {AS_WXYZ}, CERTAIN},
    {"glTF", {"\"nodes\"", "\"mesh\"", "\"children\"", "\"scale\" : ["}, {AS_XYZW}, CERTAIN},
    {"WebGL",
     {"Float32Array", "Float64Array", "Array(16)", "Array(9)", "(16) [", "(9) ["},
     {AS_ROW_VECTORS, AS_XYZW},
     LIKELY},
    {"Eigen's `coeffs`", {"coeffs"}, {AS_XYZW}, CERTAIN},
    {"Eigen's constructor", {"Eigen::Quaterniond", "Eigen::Quaternionf"}, {AS_WXYZ}, CERTAIN},
    {"Blender", {"Quaternion(("}, {AS_WXYZ}, LIKELY},
    {"COLMAP", {"qvec"}, {AS_WXYZ}, CERTAIN},
    {"SciPy's `scalar_first`", {"scalar_first = True"}, {AS_WXYZ}, CERTAIN},
    {"SciPy", {"from_quat", "as_quat"}, {AS_XYZW}, CERTAIN},
    {"tf",
     {"in Quaternion", "publishing transform", "tf::Quaternion", "tf2::Quaternion"},
     {AS_COLUMN_VECTORS, AS_XYZW},
     CERTAIN},
    {"tf",
     {"static_transform_publisher", "args=", "arguments=", "--frame-id", "--roll", "--pitch",
      "--yaw"},
     {AS_TRANSLATION_FIRST, AS_XYZW, AS_YPR, AS_RAD},
     CERTAIN},
    {"URDF", {"rpy=\"", "rpy='"}, {AS_RAD}, CERTAIN},
    {"SDFormat's `degrees`", {"degrees=\"true\"", "degrees='true'"}, {AS_DEG}, CERTAIN},
    {"SDFormat", {"<pose"}, {AS_TRANSLATION_FIRST, AS_XYZW, AS_RPY, AS_RAD}, CERTAIN},
    {"OpenCV", {"rvec", "rvecs"}, {AS_RAD}, CERTAIN},
    {"Unity", {"eulerAngles", "localEulerAngles", "Quaternion.Euler"}, {AS_ZXY, AS_DEG}, LIKELY},
};

// Where they disagree, the last is only likely.
static Choice ask_statements(Arena *arena, PlainText plain, Question question) {
    Choice choice = {0};
    size_t last = 0;
    bool agreed = true;
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        Answer answer = statements[i].answer;
        const char *text = statements[i].not_in_comments ? plain.code : plain.whole;
        size_t end = xf_question_of(answer) == question
                         ? xf_find_phrase(text, 0, strlen(text), statements[i].phrase)
                         : 0;
        agreed &= !end || !choice.answer || choice.answer == answer;
        if (end > last) {
            last = end;
            choice = (Choice){
                .answer = answer,
                .reason = xf_format(arena, "the text says that it %s", xf_answer_habit(answer))};
        }
    }
    // How a matrix is stored does not say which side its vectors go on.
    choice.certain = agreed && choice.answer && question != QUESTION_NOTATION;
    return choice;
}

static Choice ask_dialects(Arena *arena, const char *text, Question question) {
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        Answer answer = AS_UNKNOWN;
        for (size_t k = 0; k < COUNT_OF(dialects[i].answers) && dialects[i].answers[k]; k++)
            if (xf_question_of(dialects[i].answers[k]) == question)
                answer = dialects[i].answers[k];
        for (size_t k = 0; answer && k < COUNT_OF(dialects[i].names) && dialects[i].names[k]; k++)
            if (xf_mentions_name(text, dialects[i].names[k]))
                return (Choice){
                    answer, xf_format(arena, "%s %s", dialects[i].program, xf_answer_habit(answer)),
                    dialects[i].certainty == CERTAIN};
    }
    return (Choice){0};
}

Choice xf_ask_text(Arena *arena, PlainText text, Question question) {
    Choice stated = ask_statements(arena, text, question);
    Choice habit = ask_dialects(arena, text.code, question);
    if (!habit.certain)
        return stated.answer ? stated : habit;
    habit.certain = !stated.answer || stated.answer == habit.answer;
    return habit;
}
