//! Numerical tools that know nothing of distributions. Each gives the same bits on every processor.

mod eigen;
mod gauss;
mod prune;

pub(crate) use eigen::Eigen;
pub(crate) use gauss::gauss_rule;
pub(crate) use prune::prune;

/// The root of a rising function between two bounds, by Newton's method with bisection as a
/// safeguard. `function` returns the value and the slope.
pub(crate) fn root(
    [mut low, mut high]: [f64; 2],
    guess: f64,
    function: impl Fn(f64) -> (f64, f64),
) -> f64 {
    // Newton's method squares the error, so after a step of this part of the interval it is done.
    let (small, mut x) = (1e-8 * (high - low), guess);
    // So many bisections leave one double.
    for _ in 0..60 {
        let (value, slope) = function(x);
        *(if value < 0.0 { &mut low } else { &mut high }) = x;
        let next = x - value / slope;
        if !(low..=high).contains(&next) {
            x = (low + high) / 2.0;
        } else if (next - x).abs() <= small {
            return next;
        } else {
            x = next;
        }
    }
    x
}

/// The logarithm of the sum of the exponentials, without overflow.
pub(crate) fn log_sum(logs: impl IntoIterator<Item = f64>) -> f64 {
    let (mut largest, mut sum) = (f64::NEG_INFINITY, 0.0);
    for log in logs {
        if log > largest {
            (largest, sum) = (log, sum * libm::exp(largest - log) + 1.0);
        } else if log > largest - 40.0 {
            // A term below e⁻⁴⁰ of the largest is lost in the rounding.
            sum += libm::exp(log - largest);
        }
    }
    largest + libm::log(sum)
}

/// The logarithm of the area of the unit sphere in Rⁿ.
pub(crate) fn log_sphere_area(n: usize) -> f64 {
    let half = n as f64 / 2.0;
    std::f64::consts::LN_2 + half * libm::log(std::f64::consts::PI) - libm::lgamma(half)
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
}

pub(crate) fn largest(numbers: impl IntoIterator<Item = f64>) -> f64 {
    numbers.into_iter().fold(f64::NEG_INFINITY, f64::max)
}
