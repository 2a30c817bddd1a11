// Answers each line "FUNCTION PRECISION EMIN EMAX X Y" with MPFR's value in that format, rounded to nearest, down and up.
// A number is read as C writes it in hexadecimal. It is written as SIGN:nan, SIGN:inf or SIGN:SIGNIFICAND:EXPONENT.

#include <stdio.h>
#include <string.h>

#include <mpfr.h>

static const struct {
  const char *name;
  int (*unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
  int (*binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
} functions[] = {
    {"exp", mpfr_exp},     {"exp2", mpfr_exp2},      {"exp10", mpfr_exp10},       {"expm1", mpfr_expm1},
    {"log", mpfr_log},     {"log2", mpfr_log2},      {"log10", mpfr_log10},       {"log1p", mpfr_log1p},
    {"sin", mpfr_sin},     {"cos", mpfr_cos},        {"tan", mpfr_tan},           {"asin", mpfr_asin},
    {"acos", mpfr_acos},   {"atan", mpfr_atan},      {"sinh", mpfr_sinh},         {"cosh", mpfr_cosh},
    {"tanh", mpfr_tanh},   {"asinh", mpfr_asinh},    {"acosh", mpfr_acosh},       {"atanh", mpfr_atanh},
    {"cbrt", mpfr_cbrt},   {"erf", mpfr_erf},        {"pow", NULL, mpfr_pow},     {"powi", NULL, mpfr_pow},
    {"atan2", NULL, mpfr_atan2}, {"hypot", NULL, mpfr_hypot},
};

static void print(mpfr_srcptr value) {
  printf("%c:", mpfr_signbit(value) ? '-' : '+');
  if (!mpfr_number_p(value)) {
    printf(mpfr_nan_p(value) ? "nan " : "inf ");
    return;
  }
  mpz_t significand;
  mpz_init(significand);
  long exponent = mpfr_get_z_2exp(significand, value);
  gmp_printf("%Zd:%ld ", significand, exponent);
  mpz_clear(significand);
}

int main(void) {
  const mpfr_rnd_t modes[] = {MPFR_RNDN, MPFR_RNDD, MPFR_RNDU};
  const size_t count = sizeof functions / sizeof *functions;
  char name[16], first[64], second[64];
  long precision, least, greatest;
  mpfr_t x, y, result;
  mpfr_inits2(128, x, y, result, (mpfr_ptr)0);
  while (scanf("%15s %ld %ld %ld %63s %63s", name, &precision, &least, &greatest, first, second) == 6) {
    size_t f = 0;
    while (f < count && strcmp(functions[f].name, name) != 0) f++;
    if (f == count || mpfr_set_str(x, first, 0, MPFR_RNDN) || mpfr_set_str(y, second, 0, MPFR_RNDN)) return 1;
    mpfr_set_prec(result, precision);
    for (int m = 0; m < 3; m++) {
      int direction = functions[f].unary ? functions[f].unary(result, x, modes[m])
                                         : functions[f].binary(result, x, y, modes[m]);
      // The exponent of powi can lie outside the format's range, so the range is narrowed only for the result.
      mpfr_set_emin(least);
      mpfr_set_emax(greatest);
      mpfr_subnormalize(result, mpfr_check_range(result, direction, modes[m]), modes[m]);
      mpfr_set_emin(mpfr_get_emin_min());
      mpfr_set_emax(mpfr_get_emax_max());
      print(result);
    }
    printf("\n");
    fflush(stdout);
  }
  return 0;
}
