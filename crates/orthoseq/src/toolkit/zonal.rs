/// The most partitions to sum over, which take a tenth of a second, and the highest degree.
/// Past that degree the terms of long single rows, from which the others are built, would underflow.
const MOST_PARTITIONS: f64 = 1e6;
const MOST_DEGREE: usize = 512;

/// A hypergeometric series at a multiple of the identity matrix. Its terms are the
/// moments of traces over the classical groups and their homogeneous spaces.
///
/// The coefficient of degree *j* is *c*ⱼ = Σ (*a*)_λ/(*b*)_λ · *C*_λ(*I*)/*j*!, over
/// the partitions λ of *j* into at most `rank` parts. *C*_λ is Jack's polynomial and
/// (·)_λ the rising factorial, both with the parameter `alpha`.
///
/// ```
/// use orthoseq::toolkit::ZonalSeries;
///
/// // With a = b the series is exp(tr X).
/// let series = ZonalSeries { alpha: 2.0, rank: 3, upper: Some(5.0), lower: 5.0, decay: 100.0 };
/// assert!((series.sum(|_| 0.5) - 1.5f64.exp()).abs() < 1e-14);
/// ```
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZonalSeries {
    /// 2 for real matrices, 1 for complex ones and ½ for quaternions.
    pub alpha: f64,
    /// The size of the identity matrix.
    pub rank: usize,
    /// The parameter *a* of ₁F₁, or `None` for ₀F₁.
    pub upper: Option<f64>,
    /// The parameter *b*, which must be above (`rank` − 1)/`alpha`.
    pub lower: f64,
    /// The power *p* such that the terms past degree *J* add up to *J*⁻ᵖ times a
    /// series in 1/*J*. Richardson's extrapolation removes that.
    pub decay: f64,
}

impl ZonalSeries {
    /// *w*ⱼ·*c*ⱼ for *j* up to `degree`, with *w*₀ = 1 and *w*ⱼ = *w*ⱼ₋₁·`ratio(j)`. It visits
    /// every partition, and there are a million up to degree 48.
    pub fn terms(&self, degree: usize, ratio: impl Fn(f64) -> f64) -> Vec<f64> {
        let ratios: Vec<_> = (1..=degree).map(|j| ratio(j as f64)).collect();
        let mut terms = vec![0.0; degree + 1];
        self.add_rows(&mut Vec::new(), 1.0, &ratios, &mut terms);
        terms
    }

    /// The sum of all the [`terms`](Self::terms), from about a million partitions.
    pub fn sum(&self, ratio: impl Fn(f64) -> f64) -> f64 {
        let degree = self.degree();
        let terms = self.terms(degree, ratio);
        let cuts = std::iter::successors(Some(degree), |cut| Some(cut / 2));
        let cuts = cuts.take_while(|&cut| cut >= 16 && degree.is_multiple_of(cut));
        let mut sums: Vec<f64> = cuts.map(|cut| terms[..=cut].iter().rev().sum()).collect();
        for order in 0..sums.len() - 1 {
            let excess = libm::exp2(self.decay + order as f64) - 1.0;
            sums = sums.windows(2).map(|s| s[0] + (s[0] - s[1]) / excess).collect();
        }
        sums[0]
    }

    /// Where to cut the series. It is a power of two, so that Richardson's extrapolation can
    /// halve it down to 16; or 48, which every rank can afford.
    fn degree(&self) -> usize {
        let mut partitions = vec![1.0; MOST_DEGREE + 1];
        for part in 1..=self.rank.min(MOST_DEGREE) {
            for size in part..=MOST_DEGREE {
                partitions[size] += partitions[size - part];
            }
        }
        let affordable = partitions.iter().rposition(|&count| count <= MOST_PARTITIONS);
        affordable.filter(|&degree| degree >= 64).map_or(48, |degree| 1 << degree.ilog2())
    }

    /// Adds the term of the partition `rows`, and of all that have more rows below
    /// those. `terms` and `ratios` start at its degree.
    fn add_rows(&self, rows: &mut Vec<usize>, mut term: f64, ratios: &[f64], terms: &mut [f64]) {
        terms[0] += term;
        let (alpha, i) = (self.alpha, rows.len() as f64);
        let longest = rows.last().map_or(ratios.len(), |&above| above.min(ratios.len()));
        for column in 0..if rows.len() < self.rank { longest } else { 0 } {
            let j = column as f64;
            let content = j - i / alpha;
            // The new cell lengthens the hooks in its row, and those in its column.
            term *= ratios[column] * (self.rank as f64 + alpha * content);
            term *= self.upper.map_or(1.0, |a| a + content) / (self.lower + content);
            term /= (j + 1.0) * (alpha * j + 1.0);
            for (leg, &row) in rows.iter().rev().enumerate() {
                let hook = leg as f64 + alpha * (row - column - 1) as f64;
                term *= (hook + alpha) * (hook + 1.0) / ((hook + alpha + 1.0) * (hook + 2.0));
            }
            rows.push(column + 1);
            self.add_rows(rows, term, &ratios[column + 1..], &mut terms[column + 1..]);
            rows.pop();
        }
    }
}
