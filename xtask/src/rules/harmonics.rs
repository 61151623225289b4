//! An orthonormal basis of the spherical harmonics that a group leaves unchanged.

use pointgroup::Symmetry;
use pointgroup::parts::{Element, Family};
use pointgroup::vector::{Vector, apply};

/// A harmonic's value, and its derivatives along the meridian and along the parallel.
pub(super) type Jet = [f64; 3];

/// The invariant harmonics in the order of their degrees, each with a mean square of 1.
pub(super) struct Harmonics {
    /// Only the orders m that are multiples of this occur, since z is an axis.
    fold: usize,
    /// The factors a of the recurrence P(l) = a(l)·(z·P(l − 1) − P(l − 2)/a(l − 1)), by m and l.
    factors: Vec<Vec<f64>>,
    /// Each one's coefficients that are not 0, with their places among all real harmonics.
    functions: Vec<Vec<(usize, f64)>>,
    /// The number of functions up to each degree.
    counts: Vec<usize>,
}

impl Harmonics {
    pub(super) fn new(symmetry: Symmetry, highest: usize) -> Self {
        let fold = match symmetry.rotations().parts().0.family {
            Family::Cyclic(n) | Family::Dihedral(n) => n,
            Family::Octahedral => 4,
            _ => 2,
        };
        let factor = |l: usize, m: usize| ((4 * l * l) as f64 - 1.0) / (l * l - m * m) as f64;
        let of_order =
            |m| (0..=highest).map(|l| if l > m { factor(l, m).sqrt() } else { 0.0 }).collect();
        let factors = (0..=highest).map(of_order).collect();
        let mut own = Self { fold, factors, functions: Vec::new(), counts: Vec::new() };

        // The sum over an orbit of all harmonics' values is the list of coefficients of an invariant
        // one. Twice as many orbits as there are invariants span them with a margin.
        let elements = symmetry.elements();
        let dimensions: Vec<_> = (0..=highest).map(|l| dimension(&elements, l)).collect();
        let (zone, mut jets) = (symmetry.zone(), Vec::new());
        let orbit_sum = |i: usize| {
            let [u, v] = [0.618_034, 0.414_214].map(|step| ((i + 1) as f64 * step).fract());
            let mut sums = vec![0.0; (highest + 1).pow(2)];
            for element in &elements {
                own.all(&apply(&element.matrix(), &zone.point(u, v)), highest, &mut jets);
                sums.iter_mut().zip(&jets).for_each(|(sum, jet)| *sum += jet[0]);
            }
            sums
        };
        let sums: Vec<_> =
            (0..2 * dimensions.iter().max().unwrap_or(&0) + 4).map(orbit_sum).collect();
        for (l, dimension) in dimensions.into_iter().enumerate() {
            let vectors = sums.iter().map(|sums| sums[l * l..(l + 1) * (l + 1)].to_vec()).collect();
            for function in orthonormal(vectors, dimension) {
                let terms = (l * l..).zip(function).filter(|term| term.1.abs() > 1e-13);
                own.functions.push(terms.collect());
            }
            own.counts.push(own.functions.len());
        }
        own
    }

    /// The number of functions up to a degree. The first is the constant 1.
    pub(super) fn count(&self, degree: usize) -> usize {
        self.counts[degree]
    }

    /// The functions up to a degree at a point. `scratch` is kept between calls.
    pub(super) fn at<'a>(
        &'a self,
        point: &Vector<3>,
        degree: usize,
        scratch: &'a mut Vec<Jet>,
    ) -> impl Iterator<Item = Jet> {
        self.all(point, degree, scratch);
        self.functions[..self.count(degree)].iter().map(|terms| {
            let add = |sum: Jet, &(place, factor): &(usize, f64)| {
                std::array::from_fn(|k| sum[k] + factor * scratch[place][k])
            };
            terms.iter().fold([0.0; 3], add)
        })
    }

    /// Writes the real harmonic of degree l and order m at the place l² + l + m, with cosines for
    /// m ≥ 0. At a pole, where no point can move, the derivatives are given as 0.
    fn all(&self, &[x, y, z]: &Vector<3>, degree: usize, jets: &mut Vec<Jet>) {
        jets.resize((degree + 1).pow(2), [0.0; 3]);
        let (radius, azimuth, mut diagonal) = (x.hypot(y), y.atan2(x), 1.0);
        let inverse = if radius > 1e-9 { radius.recip() } else { 0.0 };
        for m in 0..=degree {
            diagonal *= match m {
                0 => 1.0,
                1 => 3f64.sqrt() * radius,
                _ => (1.0 + 0.5 / m as f64).sqrt() * radius,
            };
            if m % self.fold != 0 {
                continue;
            }
            // `below` is the function of the degree before, over the factor between the two.
            let ((sin, cos), mut value, mut below) =
                ((m as f64 * azimuth).sin_cos(), diagonal, 0.0);
            for l in m..=degree {
                if l > m {
                    let factor = self.factors[m][l];
                    (value, below) = (factor * (z * value - below), value / factor);
                }
                let slope = (l as f64 * z * value - (2 * l + 1) as f64 * below) * inverse;
                let across = m as f64 * value * inverse;
                jets[l * l + l - m] = [value * sin, slope * sin, across * cos];
                jets[l * l + l + m] = [value * cos, slope * cos, -across * sin];
            }
        }
    }
}

/// The number of invariant harmonics of a degree: the mean of the group's characters.
fn dimension(elements: &[Element], degree: usize) -> usize {
    let character = |element: &Element| {
        let angle = 2.0 * element.rotation[3].clamp(-1.0, 1.0).acos();
        let sum = 1.0 + 2.0 * (1..=degree).map(|m| (m as f64 * angle).cos()).sum::<f64>();
        if element.is_negated && degree % 2 == 1 { -sum } else { sum }
    };
    (elements.iter().map(character).sum::<f64>() / elements.len() as f64).round() as usize
}

/// An orthonormal basis of the span of some vectors, by Gram and Schmidt's method with pivoting.
fn orthonormal(mut vectors: Vec<Vec<f64>>, dimension: usize) -> Vec<Vec<f64>> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    for next in 0..dimension {
        vectors[next..].sort_by(|a, b| dot(b, b).total_cmp(&dot(a, a)));
        let (done, rest) = vectors.split_at_mut(next + 1);
        let length = dot(&done[next], &done[next]).sqrt();
        done[next].iter_mut().for_each(|x| *x /= length);
        for vector in rest {
            let part = dot(vector, &done[next]);
            vector.iter_mut().zip(&done[next]).for_each(|(x, unit)| *x -= part * unit);
        }
    }
    vectors.truncate(dimension);
    vectors
}
