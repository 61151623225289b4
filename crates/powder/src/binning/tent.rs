//! The distribution of a position over one small triangle.
//!
//! Let the position be linear, with the values a ≤ b ≤ c at the corners. The level line through the
//! second corner cuts the triangle in two, and the part between a and b has the share
//! r = (b − a)/(c − a) of the area. At the position a + τ(b − a), the level line's length is
//! proportional to τ, and the mean of a linear intensity along it is linear in τ. So the density ρ
//! is a quadratic in τ, and likewise between b and c. With a constant intensity it is a tent.
//!
//! Tents alone leave a ripple of the order of the mesh's step, since the position is curved. If it
//! exceeds the linear one by a quadratic e, whose mean along a level line is ē, the density changes
//! to first order by −(ρ·ē)′. That is a quadratic in τ again, and moves no mass out of [a, c]. It
//! saves a factor of ten or more in triangles.

/// A corner of a small triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub(super) position: f64,
    /// The mass that the triangle would have if the intensity were everywhere as it is here.
    pub(super) weight: f64,
    /// The value of e in the middle of the opposite side.
    pub(super) sag: f64,
    /// The cell of the position.
    pub(super) cell: usize,
}

/// The coefficients of 1, τ and τ² in the mass per unit of τ, which goes from 0 to 1 on an interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Density([f64; 3]);

impl Density {
    /// The density of the part from τ = `start` to `start + length`, in that part's own τ.
    pub(super) fn part(self, start: f64, length: f64) -> Self {
        let ([_, linear, square], scale) = (self.0, length.abs());
        let slope = (linear + 2.0 * square * start) * length;
        Self([self.at(start) * scale, slope * scale, square * length * length * scale])
    }

    pub(super) fn at(self, tau: f64) -> f64 {
        self.0[0] + tau * (self.0[1] + tau * self.0[2])
    }

    pub(super) fn mass(self) -> f64 {
        self.0[0] + self.0[1] * 0.5 + self.0[2] * (1.0 / 3.0)
    }

    pub(super) fn add(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own += other);
    }
}

/// The two intervals of the distribution: the corners at which each begins and ends, and its density.
/// An interval of length 0 is a point mass.
#[inline]
pub(super) fn halves([a, b, c]: &[Corner; 3]) -> [(&Corner, &Corner, Density); 2] {
    fn ordered<'a>(x: &'a Corner, y: &'a Corner) -> [&'a Corner; 2] {
        if x.position <= y.position { [x, y] } else { [y, x] }
    }
    let [a, b] = ordered(a, b);
    let [b, c] = ordered(b, c);
    let [a, b] = ordered(a, b);

    let range = c.position - a.position;
    let share = if range > 0.0 { (b.position - a.position) / range } else { 1.0 };
    // The mean weight along the level line through b.
    let cut = (b.weight + a.weight + share * (c.weight - a.weight)) / 2.0;
    // At a stationary point the sags are not small beside the range, and the first order must not
    // be allowed to grow without bound.
    let sag = a.sag.abs().max(b.sag.abs()).max(c.sag.abs());
    let inverse = 1.0 / range.max(2.0 * sag).max(f64::MIN_POSITIVE);
    let mass = (a.weight + b.weight + c.weight) * (1.0 / 3.0);

    // The density from the corner `tip` to b. The position rises or falls with τ as `sign` says.
    let from = |tip: &Corner, far: &Corner, r: f64, sign: f64| {
        let [near_side, long_side, far_side] =
            [far.sag * inverse, b.sag * inverse, tip.sag * inverse];
        // In units of the range, ē = 2·first·τ + ⅔·second·τ².
        let first = near_side + r * long_side;
        let second = r * (far_side - long_side * (1.0 + 2.0 * r)) - near_side * (2.0 + r);
        Density([
            0.0,
            2.0 * r * tip.weight - 8.0 * sign * mass * first,
            2.0 * r * (cut - tip.weight) - 4.0 * sign * mass * second,
        ])
    };
    [(a, b, from(a, c, share, 1.0)), (b, c, from(c, a, 1.0 - share, -1.0).part(1.0, -1.0))]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// For barycentric coordinates, the mean of λᵢλⱼ is 1/12, and that of λᵢ² is 1/6.
    #[test]
    fn the_mass_and_mean_are_those_of_the_quadratic() {
        let sags = [0.01, -0.03, 0.05];
        for positions in [[0.3, -1.0, 2.0], [1.0, 1.0, 0.0], [0.0, 0.0, 1.0]] {
            for weights in [[1.0, 1.0, 1.0], [0.2, 3.0, -1.0]] {
                let corner = |k: usize| Corner {
                    position: positions[k],
                    weight: weights[k],
                    sag: sags[k],
                    cell: 0,
                };
                let (mut mass, mut moment) = (0.0, 0.0);
                for (low, high, density) in halves(&[0, 1, 2].map(corner)) {
                    let Density([c0, c1, c2]) = density;
                    mass += density.mass();
                    moment += low.position * density.mass();
                    moment += (high.position - low.position) * (c0 / 2.0 + c1 / 3.0 + c2 / 4.0);
                }
                let [w, p, s] = [weights, positions, sags].map(|x| x.iter().sum::<f64>());
                let own: f64 = weights.iter().zip(positions).map(|(w, p)| w * p).sum();
                assert!((mass - w / 3.0).abs() < 1e-14);
                assert!((moment - (w * p + own) / 12.0 - w * s / 9.0).abs() < 1e-14);
            }
        }
    }
}
