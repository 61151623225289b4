//! Distributions of directions and rotations, as spaces.
//!
//! Each map inverts one conditional distribution function after another, so evenly spread points of
//! the cube stay evenly spread. [`angle`] tabulates the distribution of an angle. [`zonal`]
//! combines that with a uniform direction, and [`quadric`] with two von Mises angles.

mod angle;
mod bingham;
mod centre;
mod panel;
mod phase;
mod quadric;
mod quadric_rules;
mod radial;
mod von_mises_fisher;
mod zonal;

use lowdisc::{Capabilities, Design, Method, Space};

pub use bingham::{Bingham, MatrixFisher};
pub use centre::Centre;
pub use radial::Radial;
pub use von_mises_fisher::VonMisesFisher;

/// The largest concentration. Its peak is 10⁻¹⁵ wide, which doubles just resolve.
const MAX_CONCENTRATION: f64 = 1e30;

/// A [`Space`] whose measure has a known density.
///
/// It has the methods `sobol`, `halton`, `random` and `lattice`. Its quadrature rules are exact for
/// polynomials under the distribution. **Their Gauss nodes are the same for every seed**, so
/// several seeds give no error bar, and the integrator uses Sobol points instead.
pub trait Distribution: Space {
    /// The logarithm of the density at a point of the space, against the uniform probability measure.
    /// It may panic on a point of another dimension.
    fn log_density(&self, point: &Self::Element) -> f64;
}

/// The design of a method. The `lattice` is a randomly shifted rank-1 lattice in the cube.
fn design(space: &impl Space, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
    // In more dimensions it does no better than Sobol points.
    let is_lattice = method == Method::Lattice && space.cube_dimension() <= 6;
    let lattice = is_lattice.then(|| Design::rank1(space, count, |_| false));
    lattice.flatten().map_or_else(|| Design::direct(space, method), Ok)
}

/// What a distribution shares with the uniform measure: its membership test and its local coordinates.
fn geometry(uniform: Capabilities) -> Capabilities {
    let own = uniform.clone();
    Capabilities::new().with_defect(move |row| own.defect(row)).with_chart(move || uniform.chart())
}
