use rotgrid::{Domain, PointGroup};

use crate::support::{Images, assert_near, dot, of, product, random_points};

fn holds(elements: &[[f64; 4]], q: &[f64]) -> usize {
    elements.iter().filter(|k| dot(&k[..], q).abs() > 1.0 - 1e-12).count()
}

#[test]
fn each_is_a_group_with_the_axes_of_scipy() {
    let (half, golden) = (0.5f64.sqrt(), (1.0 + 5f64.sqrt()) / 2.0);
    // The last entry is an element of `Rotation.create_group` that fixes the axes.
    for (name, order, element) in [
        ("C1", 1, [0.0, 0.0, 0.0, 1.0]),
        ("C4", 4, [0.0, 0.0, half, half]),
        ("D1", 2, [1.0, 0.0, 0.0, 0.0]),
        ("D3", 6, [0.5, 0.75f64.sqrt(), 0.0, 0.0]),
        ("T", 12, [0.5, -0.5, -0.5, 0.5]),
        ("O", 24, [half, 0.0, 0.0, half]),
        ("I", 60, [0.5, 0.5 / golden, golden / 2.0, 0.0]),
    ] {
        let group: PointGroup = name.parse().unwrap();
        let elements = group.quaternions();
        assert_eq!((group.order(), elements.len(), holds(&elements, &element)), (order, order, 1));
        for (a, b) in elements.iter().flat_map(|a| elements.iter().map(move |b| (a, b))) {
            assert_eq!(holds(&elements, &product(a, b)), 1, "{name}");
        }
    }
}

#[test]
fn names_are_read_in_both_notations() {
    for pair in "1=C1 6=C6 222=D2 32=D3 422=D4 52=D5 622=D6 23=T 432=O 532=I c32=C32 o=O".split(' ')
    {
        let (given, name) = pair.split_once('=').unwrap();
        assert_eq!(given.parse::<PointGroup>().unwrap().to_string(), name);
    }
    assert_eq!(PointGroup::dihedral(1000).unwrap().order(), 2000);
    assert!(PointGroup::cyclic(0).is_err());
    for name in ["", "C", "C0", "C+3", "D1001", "Oh", "m-3m", "42", "322", "é"] {
        assert!(
            name.parse::<PointGroup>().unwrap_err().to_string().contains("T, O and I"),
            "{name}"
        );
    }
}

#[test]
fn all_images_fold_to_one_of_them() {
    for domain in [Domain::Rotations, Domain::Directions, Domain::Lines] {
        for group in ["C1", "C2", "C3", "D1", "D2", "D3", "D6", "T", "O", "I"] {
            let (space, len) = (of(domain, group), domain.point_len());
            for point in random_points(len, 0).take(20) {
                let (folded, images) = (space.fold(&point).unwrap(), Images::new(space, &point));
                assert!(images.nearest(&folded).1 < 1e-5);
                for image in &images.points {
                    assert_near(dot(&space.fold(&image[..len]).unwrap(), &folded), 1.0, 1e-14);
                    // The zone is about the identity, or about z.
                    assert!(folded[len - 1] > image[len - 1] - 1e-5);
                }
            }
        }
    }
}
