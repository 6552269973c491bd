#include "core/model/synonyms.h"

#include "core/model/convention.h"

// Each row has words that people type, and the words that may stand for them, according to what
// fits the place. A word belongs here only if putting in the other is right.
static const struct {
    const char *typed, *meant;
} synonyms[] = {
    // Statements
    {"let var val def define constant", "const"},
    {"parameter input uniform", "param"},
    {"include require load using", "import"},
    {"check expect ensure verify test", "assert"},
    {"link space sensor", "frame"},
    {"tf edge extrinsic", "transform moving"},
    {"function generate", "kernel"},
    {"path route", "chain"},
    {"on parent inside under", "in"},
    {"tolerance tol eps epsilon", "within"},
    {"extends inherits", "like"},
    {"resolution dimensions", "size"},
    {"heading", "facing"},
    {"float double real int scalar f32 f64", "number"},
    {"float float32 single", "f32"},
    {"double float64", "f64"},
    {"vec3 vector3 vec", "vector"},
    {"position location", "point translate"},
    {"dir", "direction"},
    {"isometry", "rigid"},
    {"orthonormal", "orthogonal"},

    // Steps
    {"translation move shift offset trans", "translate"},
    {"rot turn", "rotate"},
    {"around", "about"},
    {"quat", "quaternion"},
    {"rodrigues rvec rotation_vector", "rotvec"},
    {"mirror flip negate", "reflect"},
    {"invert inv", "inverse"},
    {"mat mat3 mat4 matrix3 matrix4", "matrix"},
    {"ortho", "orthographic"},
    {"intrinsic", "moving"},
    {"extrinsic static", "fixed"},
    {"scalar_first", "wxyz"},
    {"scalar_last", "xyzw"},
    {"col_major", "column_major"},
    {"qx", "x"},
    {"qy", "y"},
    {"qz", "z"},
    {"qw", "w"},
    {"front forwards ahead", "forward"},
    {"backward backwards behind rear", "back"},
    {"upward upwards above", "up"},
    {"downward downwards below", "down"},

    // Cameras
    {"intrinsics radtan plumb_bob brown_conrady rational_polynomial", "pinhole"},
    {"equidistant equi kannala_brandt kb4 kb8", "fisheye"},
    {"mei omnidir", "omni"},
    {"ds", "double_sphere"},
    {"roi", "crop"},
    {"fu f_x fl_x", "fx"},
    {"fv f_y fl_y", "fy"},
    {"cu pu u0 c_x ppx", "cx"},
    {"cv pv v0 c_y ppy", "cy"},
    {"taux", "tau_x"},
    {"tauy", "tau_y"},
    {"yfov vfov fov_y", "fovy"},
    {"aspect_ratio aspectratio", "aspect"},
    {"znear z_near", "near"},
    {"zfar z_far", "far"},

    // Conventions
    {"optical camera_optical", "ros_optical"},
    {"cv", "opencv"},
    {"gl webgl", "opengl"},
    {"directx dx d3d", "direct3d"},
    {"ue ue4 ue5", "unreal"},
    {"unity3d", "unity"},
    {"ros2 urdf rep103", "ros"},
    {"nerfstudio", "nerf"},
    {"lps", "dicom"},
    {"ras", "nifti"},
    {"3dsmax", "max"},

    // Units and values
    {"degree degrees degs", "deg"},
    {"radian radians rads", "rad"},
    {"meter meters metre metres", "m"},
    {"millimeter millimeters millimetre millimetres", "mm"},
    {"centimeter centimeters centimetre centimetres", "cm"},
    {"inches", "inch"},
    {"foot feet", "ft"},
    {"m_pi np.pi math.pi numpy.pi mathf.pi", "pi"},
    {"inf np.inf math.inf", "infinity"},
    {"arcsin np.arcsin math.asin", "asin"},
    {"arccos np.arccos math.acos", "acos"},
    {"arctan2 np.arctan2 math.atan2", "atan2"},
    {"np.sqrt math.sqrt sqrtf", "sqrt"},
    {"np.sin math.sin sinf", "sin"},
    {"np.cos math.cos cosf", "cos"},
    {"np.tan math.tan tanf", "tan"},
};

Suggestion xf_suggestion_for(const char *word) {
    Suggestion suggestion = {.word = word};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(synonyms) && count < COUNT_OF(suggestion.synonyms); i++)
        if (xf_is_listed(word, synonyms[i].typed))
            suggestion.synonyms[count++] = synonyms[i].meant;
    return suggestion;
}

void xf_consider_directions(Suggestion *suggestion) {
    for (Direction word = DIRECTION_RIGHT; word < DIRECTION_COUNT; word++)
        xf_consider(suggestion, xf_direction_name(word));
}

void xf_consider_units(Suggestion *suggestion) {
    static const char *const units[] = {"mm", "cm", "m", "inch", "ft", "deg", "rad"};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        xf_consider(suggestion, units[i]);
}
