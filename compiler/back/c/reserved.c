// Identifiers that C, C++, their libraries and the generated code have taken.
//
// A function must avoid them all: one named `round` or `read` would not compile, or would replace
// the C library's for the whole program. A member need avoid only keywords and macros.
#include <string.h>

#include "back/c/names.h"

// In these lists a * stands for any characters.

static const char c_keywords[] =
    "alignas alignof asm auto bool break case char const constexpr continue default do double else "
    "enum extern false float for goto if inline int long nullptr register restrict return short "
    "signed sizeof static static_assert struct switch thread_local true typedef typeof "
    "typeof_unqual union unsigned void volatile while";

static const char cpp_keywords[] =
    "and and_eq bitand bitor catch char8_t char16_t char32_t class co_await co_return co_yield "
    "compl concept const_cast consteval constinit decltype delete dynamic_cast explicit export "
    "friend mutable namespace new noexcept not not_eq operator or or_eq private protected public "
    "reinterpret_cast requires static_cast template this throw try typeid typename using virtual "
    "wchar_t xor xor_eq";

static const char macros[] =
    "NULL EOF BUFSIZ NAN INFINITY HUGE_VAL* MAXFLOAT I complex imaginary errno stdin stdout stderr "
    "math_errhandling noreturn linux unix i386 EXIT_SUCCESS EXIT_FAILURE RAND_MAX MB_CUR_MAX "
    "CHAR_BIT SIZE_MAX DECIMAL_DIG BYTE_ORDER BIG_ENDIAN LITTLE_ENDIAN PDP_ENDIAN FD_SETSIZE "
    "NFDBITS MATH_ERRNO MATH_ERREXCEPT EDOM ERANGE M_E M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_2_SQRTPI "
    "M_LN2 M_LN10 M_LOG2E M_LOG10E M_SQRT2 M_SQRT1_2 WNOHANG WUNTRACED WSTOPPED WEXITED WCONTINUED "
    "WNOWAIT FLT_* DBL_* LDBL_* FP_* INT_M* INT8_* INT16_* INT32_* INT64_* INT_FAST* INT_LEAST* "
    "INTMAX_* INTPTR_* UINT_* UINT8_* UINT16_* UINT32_* UINT64_* UINTMAX_* UINTPTR_* PTRDIFF_* "
    "SIG_ATOMIC_* WCHAR_* WINT_*";

// Each of these also comes with an f or an l at the end.
static const char mathematics[] =
    "acos acosh asin asinh atan atan2 atanh cabs cacos cacosh carg casin casinh catan catanh cbrt "
    "ccos ccosh ceil cexp cimag clog clog10 conj copysign cos cosh cpow cproj creal csin csinh "
    "csqrt ctan ctanh drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma fmax fmin fmod "
    "frexp gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 "
    "logb lrint lround modf nan nearbyint nextafter nextdown nexttoward nextup pow pow10 remainder "
    "remquo rint round roundeven scalb scalbln scalbn signbit significand sin sincos sinh sqrt tan "
    "tanh tgamma trunc y0 y1 yn";

static const char library[] =
    // ISO C
    "abort abs aligned_alloc asctime assert at_quick_exit atexit atof atoi atol atoll bsearch "
    "calloc clearerr clock ctime difftime div exit fclose fegetenv fegetround feof ferror fesetenv "
    "fesetround fflush fgetc fgetpos fgets FILE fopen fpclassify fprintf fputc fputs fread free "
    "freopen fscanf fseek fsetpos ftell fwrite getc getchar getenv gets gmtime isalnum isalpha "
    "isblank iscntrl isdigit isfinite isgraph isgreater isgreaterequal isless islessequal "
    "islessgreater islower isnormal isprint ispunct isspace isunordered isupper isxdigit labs ldiv "
    "llabs lldiv localeconv localtime longjmp main malloc mblen mbstowcs mbtowc memchr memcmp "
    "memcpy memmove memset mktime offsetof perror printf putc putchar puts qsort quick_exit raise "
    "rand realloc remove rename rewind scanf setbuf setjmp setlocale setvbuf signal snprintf "
    "sprintf srand sscanf std strcat strchr strcmp strcoll strcpy strcspn strdup strerror strftime "
    "strlen strncat strncmp strncpy strndup strpbrk strrchr strspn strstr strtod strtof strtok "
    "strtol strtold strtoll strtoul strtoull strxfrm system time tmpfile tmpnam tolower toupper "
    "ungetc va_arg va_copy va_end va_list va_start vfprintf vprintf vsnprintf vsprintf wcstombs "
    "wctomb "
    // POSIX, BSD and GNU
    "a64l accept access alarm alloca arc4random* basename bcmp bcopy bind brk bzero chdir chmod "
    "chown clearenv clock_gettime clone close connect daemon dirname dlclose dlopen dlsym dprintf "
    "drand48 dup dup2 ecvt erand48 err error execl execle execlp execv execve execvp fcntl fcvt "
    "fdopen ffs ffsl ffsll fileno flock fork fstat fsync gcvt getcwd getdelim getline getloadavg "
    "getopt getpid getsubopt gettext getuid getw glob index initstate ioctl isascii isatty jrand48 "
    "kill l64a lcong48 link listen lrand48 lseek lstat memccpy mempcpy mkdir mkdtemp mkstemp "
    "mktemp mmap mount mrand48 munmap nanosleep nice nrand48 on_exit open pause pclose pipe poll "
    "popen posix_* pread pselect pthread_* putenv putw pwrite rand_r random read readlink "
    "reallocarray realpath recv rindex rmdir rpmatch sbrk sched_* seed48 select send setenv "
    "setstate shutdown sigaction sigdelset sigfillset signgam sleep socket srand48 srandom stat "
    "stpcpy stpncpy strcasecmp strncasecmp strnlen strsep strsignal strtok_r swab symlink sync "
    "syscall sysconf times toascii truncate umask uname unlink unsetenv usleep valloc wait waitpid "
    "warn write "
    "be16toh be32toh be64toh drand48_r ecvt_r erand48_r explicit_bzero fcvt_r htobe* htole* "
    "initstate_r jrand48_r lcong48_r le16toh le32toh le64toh lgamma*_r lrand48_r mkstemps "
    "mrand48_r nrand48_r qecvt* qfcvt* qgcvt random_r seed48_r setstate_r srand48_r srandom_r "
    "strcasecmp_l strcoll_l strerror_l strerror_r strncasecmp_l strtoq strtouq strxfrm_l "
    "FD_CLR FD_ISSET FD_SET FD_ZERO WEXITSTATUS WIF*ED WSTOPSIG WTERMSIG "
    // Types
    "bfloat16*_t blkcnt_t blksize_t caddr_t clock_t clockid_t daddr_t dev_t div_t double_t "
    "fd_mask fd_set float16*_t float32*_t float64*_t float_t fsblkcnt_t fsfilcnt_t fsid_t gid_t "
    "id_t ino_t int16*_t int32*_t int64*_t int8*_t int_*_t intmax_t intptr_t key_t ldiv_t lldiv_t "
    "locale_t loff_t max_align_t mode_t nlink_t nullptr_t off_t pid_t ptrdiff_t quad_t register_t "
    "sigset_t size_t ssize_t suseconds_t time_t timer_t u_char u_int u_int*_t u_long u_quad_t "
    "u_short uid_t uint uint*_t ulong ushort";

// These were free when xfold was first released, so they earn only a warning.
static const char c23_mathematics[] =
    "acospi asinpi atan2pi atanpi canonicalize compoundn cospi dadd ddiv dfma dmul dsqrt dsub "
    "exp10m1 exp2m1 fadd fdiv ffma fmaximum fmaximum_mag fmaximum_mag_num fmaximum_num fminimum "
    "fminimum_mag fminimum_mag_num fminimum_num fmul fromfp fromfpx fsqrt fsub getpayload llogb "
    "log10p1 log2p1 logp1 pown powr rootn rsqrt setpayload setpayloadsig sinpi tanpi totalorder "
    "totalordermag ufromfp ufromfpx";

static const char c23_library[] =
    "call_once ckd_add ckd_mul ckd_sub free_aligned_sized free_sized gmtime_r iscanonical iseqsig "
    "issignaling issubnormal iszero localtime_r memalignment memset_explicit once_flag stdc_* "
    "strfromd strfromf strfroml timegm timespec_getres unreachable ONCE_FLAG_INIT SIZE_WIDTH";

// The plain words that <windows.h> defines, as nothing or as part of a type.
static const char windows_macros[] =
    "near far pascal cdecl small hyper interface NEAR FAR IN OUT OPTIONAL CONST VOID ERROR DELETE "
    "ABSOLUTE RELATIVE";

static const char xfold_names[] = "xf_* xfold_* XF_* XFOLD_*";

static bool matches(const char *word, size_t size, const char *name, size_t length) {
    const char *star = memchr(word, '*', size);
    if (!star)
        return size == length && memcmp(word, name, size) == 0;
    size_t head = (size_t)(star - word);
    size_t tail = size - head - 1;
    return length >= head + tail && memcmp(word, name, head) == 0 &&
           memcmp(star + 1, name + length - tail, tail) == 0;
}

bool xf_matches_any(const char *list, const char *name, size_t length) {
    for (const char *word = list; *word;) {
        size_t size = strcspn(word, " ");
        if (matches(word, size, name, length))
            return true;
        word += size + (word[size] == ' ');
    }
    return false;
}

static bool is_listed_for_any_type(const char *list, const char *name) {
    size_t length = strlen(name);
    bool suffixed = length > 1 && (name[length - 1] == 'f' || name[length - 1] == 'l');
    return xf_matches_any(list, name, length) ||
           (suffixed && xf_matches_any(list, name, length - 1));
}

bool xf_is_new_in_c23(const char *name) {
    return xf_matches_any(c23_library, name, strlen(name)) ||
           is_listed_for_any_type(c23_mathematics, name);
}

bool xf_is_windows_macro(const char *name) {
    return xf_matches_any(windows_macros, name, strlen(name));
}

const char *xf_reserved_as_member(const char *name) {
    size_t length = strlen(name);
    if (xf_matches_any(c_keywords, name, length))
        return "is a keyword of C";
    if (xf_matches_any(cpp_keywords, name, length))
        return "is a keyword of C++, which may include the header too";
    if (xf_matches_any(macros, name, length))
        return "is a macro of the C library or the compiler";
    if (name[0] == '_' && (name[1] == '_' || (name[1] >= 'A' && name[1] <= 'Z')))
        return "is reserved for the C compiler";
    if (xf_matches_any("XF_* XFOLD_*", name, length))
        return "starts as the macros of generated code do";
    return NULL;
}

const char *xf_reserved_as_function(const char *name) {
    size_t length = strlen(name);
    if (xf_matches_any(xfold_names, name, length))
        return "starts as the names of xfold's own helpers do";
    const char *reason = xf_reserved_as_member(name);
    if (reason)
        return reason;
    if (name[0] == '_')
        return "starts with an underscore, so it is reserved for the C library";
    if (xf_matches_any(library, name, length) || is_listed_for_any_type(mathematics, name))
        return "belongs to the C library";
    return NULL;
}
