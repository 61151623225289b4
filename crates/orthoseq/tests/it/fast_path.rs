use orthoseq::lowdisc::lanes::InstructionSet;
use orthoseq::lowdisc::{PointSource, Sobol};
use orthoseq::nalgebra::{Matrix3, Rotation3, UnitQuaternion, Vector3};
use orthoseq::{Error, Method, Orthogonal, Space, SpecialOrthogonal, Sphere, Stiefel};

use crate::rows;

/// Compares blocks, at every instruction set, with the scalar map of single points.
fn assert_same_bits(space: &impl Space) {
    let (dimension, len) = (space.cube_dimension(), space.element_len());
    let source = Sobol::new(dimension.max(1), 3).unwrap();
    let (mut point, mut slow) = (vec![0.0; source.dimension()], vec![0.0; 21 * len]);
    for (row, index) in slow.chunks_exact_mut(len).zip(1005..) {
        source.point(index, &mut point).unwrap();
        space.map_row(&point[..dimension], row);
    }
    for set in InstructionSet::available() {
        let mut fast = vec![0.0; slow.len()];
        set.install(|| space.sobol(3).unwrap().fill(1005, &mut fast)).unwrap();
        let same = fast.iter().zip(&slow).all(|(a, b)| a.to_bits() == b.to_bits());
        assert!(same, "{dimension} coordinates to {len}, with {set:?}");
    }
}

#[test]
fn blocks_have_the_bits_of_the_scalar_reference() {
    for n in (1..15).chain([33]) {
        (1..=n).for_each(|k| assert_same_bits(&Stiefel::new(n, k).unwrap()));
        assert_same_bits(&SpecialOrthogonal::new(n).unwrap());
        assert_same_bits(&Sphere::new(n).unwrap().box_muller());
        assert_same_bits(&(
            Orthogonal::new(n).unwrap(),
            (Stiefel::new(n, 0).unwrap(), Sphere::new(3).unwrap()),
        ));
    }
}

#[test]
fn every_method_has_the_same_bits_in_any_blocks_and_instructions() {
    for &method in Method::ALL {
        for group in [3, 5].map(|n| Orthogonal::new(n).unwrap()) {
            let whole = rows(&group, method, 301, 2);
            let sets = InstructionSet::available().into_iter();
            for (set, size) in sets.flat_map(|set| [1, 7, 64, 100].map(|size| (set, size))) {
                let mut parts = vec![0.0; whole.len()];
                set.install(|| {
                    let mut sequence = group.sample(method, 301, 2).unwrap();
                    for (i, part) in parts.chunks_mut(size * group.element_len()).enumerate() {
                        sequence.fill((i * size) as u64, part).unwrap();
                    }
                });
                assert_eq!(parts, whole, "{method}, {set:?}, {size}");
            }
        }
    }
}

#[test]
fn fixed_types_hold_the_same_points() {
    let group = SpecialOrthogonal::new(3).unwrap();
    let mut rotations = group.fixed::<Rotation3<f64>>().unwrap().sobol(1).unwrap();
    let mut quaternions = group.fixed::<UnitQuaternion<f64>>().unwrap().sobol(1).unwrap();
    for matrix in group.sobol(1).unwrap().take(200) {
        assert_eq!(*rotations.next().unwrap().matrix(), matrix);
        let rotated = quaternions.next().unwrap() * Vector3::x();
        assert!((rotated - matrix.column(0)).amax() < 1e-14);
    }
    let wrong = Orthogonal::new(4).unwrap().fixed::<Matrix3<f64>>().unwrap_err();
    assert_eq!(wrong, Error::Shape { space: (4, 4), fixed: (3, 3) });
}
