//! The functions of libm that approximate. Each library rounds the last digit its own way, so the host answers.
//!
//! build.sh renames them in QuickJS to the functions here. The numbers are places in the list of
//! src/sandbox/host/calculate.ts.

use crate::host::calculate;

const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

macro_rules! unary {
    ($($name:ident = $function:literal,)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(x: f64) -> f64 {
            unsafe { calculate($function, x, 0.0) }
        }
    )*};
}

unary! {
    hira_acos = 0,
    hira_acosh = 1,
    hira_asin = 2,
    hira_asinh = 3,
    hira_atan = 4,
    hira_atanh = 6,
    hira_cbrt = 7,
    hira_cos = 8,
    hira_cosh = 9,
    hira_exp = 10,
    hira_expm1 = 11,
    hira_log = 13,
    hira_log10 = 14,
    hira_log1p = 15,
    hira_log2 = 16,
    hira_sin = 18,
    hira_sinh = 19,
    hira_tan = 20,
    hira_tanh = 21,
}

#[unsafe(no_mangle)]
extern "C" fn hira_atan2(y: f64, x: f64) -> f64 {
    unsafe { calculate(5, y, x) }
}

#[unsafe(no_mangle)]
extern "C" fn hira_hypot(a: f64, b: f64) -> f64 {
    unsafe { calculate(12, a, b) }
}

/// Serves `**` too.
#[unsafe(no_mangle)]
extern "C" fn hira_pow(base: f64, exponent: f64) -> f64 {
    exact_power(base, exponent).unwrap_or_else(|| unsafe { calculate(17, base, exponent) })
}

/// Most powers need no rounding. They are the same in any Node, and the prelude can use them without a host.
fn exact_power(base: f64, exponent: f64) -> Option<f64> {
    if base.fract() != 0.0 || exponent.fract() != 0.0 {
        return None;
    }
    if base == 2.0 && (-1022.0..=1023.0).contains(&exponent) {
        return Some(f64::from_bits(((exponent + 1023.0) as u64) << 52));
    }
    if !(0.0..=53.0).contains(&exponent) {
        return None;
    }
    let power = (0..exponent as u32).fold(1.0, |power, _| power * base);
    (power.abs() <= MAX_SAFE_INTEGER).then_some(power)
}

/// Serves `%`. libm divides bit by bit, which is slow for the large integers of hashes and generators.
#[unsafe(no_mangle)]
extern "C" fn hira_fmod(x: f64, y: f64) -> f64 {
    let is_integer = |n: f64| n.trunc() == n && n.abs() <= MAX_SAFE_INTEGER;
    if is_integer(x) && is_integer(y) && y != 0.0 { ((x as i64 % y as i64) as f64).copysign(x) } else { x % y }
}
