//! G(n,k) as a space: its map, and which construction each method stands for.

use lowdisc::lanes::{Tile, run_scalar, run_tiles};
use lowdisc::parts::{Manifold, homogeneous_chart};
use lowdisc::{Capabilities, Design, Method, Metric, Space};

use crate::planes::Planes;
use crate::{Grassmann, Subspace, lattice, orbits, rules, single};

impl Space for Grassmann {
    type Element = Subspace;

    fn cube_dimension(&self) -> usize {
        self.echelon().cube_dimension()
    }

    fn element_len(&self) -> usize {
        self.frames.element_len()
    }

    fn map_row(&self, cube: &[f64], row: &mut [f64]) {
        match self.sizes() {
            (4, 2) => run_scalar(&Planes, cube, row),
            _ => single::map(self.echelon(), cube, row),
        }
    }

    fn element(&self, row: &[f64]) -> Subspace {
        Subspace { basis: self.frames.element(row) }
    }

    fn set_element(&self, element: &mut Subspace, row: &[f64]) {
        self.frames.set_element(&mut element.basis, row);
    }

    fn map_tiles(&self, groups: usize, cube: &[Tile], rows: &mut [Tile], scratch: &mut Vec<Tile>) {
        match self.sizes() {
            (4, 2) => run_tiles(&Planes, groups, cube, rows, scratch),
            _ => run_tiles(&self.echelon(), groups, cube, rows, scratch),
        }
    }

    fn capabilities(&self) -> Capabilities {
        let (space, (n, k)) = (*self, self.sizes());
        Capabilities::new()
            .with_defect(move |row| space.defect(row))
            .with_rules(move || Some(rules::of_subspaces(n, k)))
            .with_orbits(move || orbits::disjoint((n, k), u64::MAX))
            .with_chart(move || Some(homogeneous_chart(space, 1.0)))
            .with_manifold((0 < k && k < n).then_some(Manifold::Subspaces(n, k)))
            .with_rotated_sets(n > 2)
    }

    fn design(&self, method: Method, count: u64) -> Result<Design, lowdisc::Error> {
        match method {
            Method::Lattice => lattice::design(*self, count),
            Method::Sobol | Method::Halton | Method::Random => self.direct_design(method),
            _ => self.frames.design(method, count),
        }
    }
}
