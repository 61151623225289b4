//! The volume that several shells bound together.

use lowdisc::{Estimate, Integrator};

use super::shells::Shells;
use super::tree::Tree;
use super::triangle::Triangle;
use super::units::Units;
use crate::Error;

pub(super) fn volume(
    tree: &Tree<Triangle>,
    shells: &Shells,
    units: &Units,
    _: &Integrator<'_>,
) -> Result<Estimate, Error> {
    let mut volume = 0.0;
    for (shell, faces) in shells.members.iter().enumerate() {
        let ray = shells.ray(tree, faces, |other| other as usize != shell);
        let is_cavity = ray.is_some_and(|ray| ray.ahead.len() % 2 == 1);
        volume += shells.volume(tree, shell) * if is_cavity { -1.0 } else { 1.0 };
    }
    Ok(Estimate::exact(units.restore(volume, 3)?))
}
