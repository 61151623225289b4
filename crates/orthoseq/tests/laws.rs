//! O(n) and SO(n), with their fast maps, under the law suite.

use orthoseq::groupseq::laws::Suite;
use orthoseq::{Orthogonal, SpecialOrthogonal};

/// A chain holds every smaller group, but each of these sizes has a map of its own.
const SIZES: std::ops::RangeInclusive<usize> = 1..=5;

#[test]
fn orthogonal_groups_keep_the_laws() {
    for group in SIZES.map(|n| Orthogonal::new(n).unwrap()) {
        Suite::new(group).with_space(group).with_count(2048).check().unwrap();
    }
}

#[test]
fn rotation_groups_keep_the_laws() {
    for group in SIZES.map(|n| SpecialOrthogonal::new(n).unwrap()) {
        Suite::new(group).with_space(group).with_count(2048).check().unwrap();
    }
}
