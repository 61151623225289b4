//! A group that contains the user's, under which a grid is built.
//!
//! A set with more symmetry than was asked for is still a grid. It takes less work, by the ratio
//! of the orders, and its zone is smaller and so flatter.

use pointgroup::parts::{Action, Class, Family};
use pointgroup::vector::{Matrix, Vector};

use super::lattice::Zone;
use super::random::Random;
use crate::geometry::mesh::Mesh;

pub(crate) struct Supergroup<'a, const D: usize> {
    pub(super) class: Class,
    pub(crate) action: Action<D>,
    pub(super) zone: Zone<D>,
    /// The action of the user's group.
    own: &'a Action<D>,
    /// The maps that take a site to the grid's points: one for each coset of the user's group.
    cosets: Vec<Matrix<D>>,
}

impl<'a, const D: usize> Supergroup<'a, D> {
    /// Those worth trying for the group `class`, whose action is `own`, from the smallest up.
    pub(super) fn all(class: Class, own: &'a Action<D>, random: &mut Random) -> Vec<Self> {
        // An axis of higher order than 6 makes a thin zone, which is mostly seams.
        let small = (2..=3).map(Family::Cyclic).chain((2..=6).map(Family::Dihedral));
        let polyhedral = [Family::Tetrahedral, Family::Octahedral, Family::Icosahedral];
        let doubled = match class.family {
            Family::Cyclic(n) if n > 6 => Some(Family::Dihedral(n)),
            _ => None,
        };
        // A group with reflections is sought in Laue classes.
        let is_proper = class == Class::proper(class.family);
        let lifted = |family| {
            if is_proper { Class::proper(family) } else { Class::proper(family).with_inversion() }
        };
        let mut classes = vec![class];
        let larger = small.chain(polyhedral).chain(doubled).map(lifted);
        classes.extend(larger.filter(|larger| larger.order() > class.order()));
        classes.sort_by_key(|class| class.order());

        let supergroup = |larger: Class| {
            let (cosets, action) = (Action::cosets(larger, class)?, Action::new(larger));
            let zone = Zone::new(&action, random);
            Some(Self { class: larger, action, zone, own, cosets })
        };
        classes.into_iter().filter_map(supergroup).collect()
    }

    /// The points of the grid that one site gives, if it is on no axis or mirror.
    pub(super) fn index(&self) -> usize {
        self.cosets.len()
    }

    /// The points of the grid that a site gives, in the user's zone, each with its part of the
    /// site's weight. Only a site on an axis or a mirror, one that `is_pinned`, gives a point twice.
    pub(crate) fn points(&self, site: &Vector<D>, is_pinned: bool) -> Vec<(Vector<D>, f64)> {
        self.own.split(&self.cosets, site, is_pinned)
    }

    /// The number of points that one site gives.
    pub(super) fn cost(&self, site: &Vector<D>) -> usize {
        if self.action.is_pinned(site) { self.points(site, true).len() } else { self.index() }
    }

    /// The number of points in the grid of these sites.
    pub(super) fn count(&self, sites: &[Vector<D>], mesh: &Mesh<D>) -> usize {
        let pinned: usize = mesh.pinned.iter().map(|(site, _)| self.cost(&sites[*site])).sum();
        pinned + (sites.len() - mesh.pinned.len()) * self.index()
    }
}
