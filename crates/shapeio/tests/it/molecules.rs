//! XYZ and Tinker files, and the radii of atoms.

use std::num::NonZero;

use shapeio::Format::{Molecule, Tinker};
use shapeio::{Error, Note, Radii, Reader, Shape};

use crate::samples::{self, POINT_LINES, assert_tetrahedron, wrap};
use crate::support::{assert_message, read, refuses};

/// An XYZ file of atoms with these labels, far apart.
fn xyz(labels: &str) -> String {
    let atoms = labels.split(' ').zip(0..).map(|(label, i)| format!("{label} {} 0 0\n", 9 * i));
    format!("{}\n\n{}", labels.split(' ').count(), atoms.collect::<String>())
}

fn balls(file: &str, radii: Option<&str>) -> Result<Shape, Error> {
    let reader = Reader::new().with_balls(true);
    let reader = radii.map_or(reader.clone(), |radii| reader.with_radii(radii.parse().unwrap()));
    reader.read_bytes(file.as_bytes())
}

#[test]
fn any_comment_line_and_atomic_numbers() {
    for (comment, element) in [("", "C "), ("# c", "Na "), ("-76.4 1 2 3", "O "), ("energy", "6 ")]
    {
        let shape = read(format!("4\n{comment}\n{}", wrap(element, POINT_LINES, "")));
        assert_eq!(shape.format, Molecule);
        assert_tetrahedron(&shape);
    }
    refuses(Molecule, "2\n\nC 0 0 0\n", "line 3:", "1 of the 2 atoms");
    refuses(Molecule, "1\n\nC 0 0 0\nC 1 0 0\n", "line 4:", "more data");
}

#[test]
fn properties_lay_out_the_columns() {
    for (comment, before, after) in [
        ("Properties=species:S:1:Z:I:1:pos:R:3", "C 6 ", ""),
        ("Lattice=\"9 0 0 0 9 0 0 0 9\" properties=\"Z:I:1:forces:R:3:pos:R:3\"", "6 7 8 9 ", ""),
        (
            "Properties = pos:R:3:fixed:L:3:species:S:1:masses:R:1 pbc=\"F F F\"",
            "",
            " T F T C 12.0",
        ),
    ] {
        let file = format!("4\n{comment}\n{}", wrap(before, POINT_LINES, after));
        assert_tetrahedron(&read(&file));
        assert_eq!(balls(&file, None).unwrap().radii, Some(vec![1.7; 4]), "{comment}");
    }
    for (layout, place, cause) in [
        ("species:S:1:pos:R:3:q:R:1", "line 3:", "fewer than Properties declares"),
        ("species:S:1:pos:R:999999999999", "line 3:", "fewer than Properties declares"),
        ("pos:R:3", "line 3:", "should have 3"),
        ("species:S:1:xyz:R:3", "line 2:", "no positions"),
        ("species:S:pos:R:3", "line 2:", "lacks a type"),
    ] {
        refuses(Molecule, format!("1\nProperties={layout}\nC 0 0 0\n"), place, cause);
    }
}

#[test]
fn the_first_frame_is_read_unless_another_is_chosen() {
    let xyz = |x| format!("1\nstep\nC {x} 0 0\n");
    let tinker = |x| format!("1 step\n 9 9 9 90 90 90\n1 C {x} 0 0 7\n");
    for file in [[1, 2, 3].map(xyz).concat(), [1, 2, 3].map(tinker).concat()] {
        let shape = read(&file);
        assert_eq!(shape.coordinates, [1.0, 0.0, 0.0]);
        assert!(matches!(shape.notes[..], [Note::Frames { count: 3, .. }]));
        let frame = |frame, file: &str| {
            Reader::new().with_frame(NonZero::new(frame).unwrap()).read_bytes(file.as_bytes())
        };
        let second = frame(2, &file[..file.len() - 12]).unwrap();
        assert_eq!((second.coordinates, second.notes), (vec![2.0, 0.0, 0.0], vec![]));
        assert_message(&frame(4, &file).unwrap_err(), "there is no frame 4", "has 3 frames");
        assert!(matches!(frame(2, POINT_LINES), Err(Error::Options { .. })));
    }
}

#[test]
fn tinker_has_names_bonds_and_a_count() {
    let file = "3 part 1 of 2\n1 CA 0 0 0 8 2 3\n2 HA 1 0 0 9 1\n3 Cl- 0 2 0 12 1\n";
    let shape = balls(file, None).unwrap();
    assert_eq!((shape.format, shape.radii), (Tinker, Some(vec![1.7, 1.2, 1.75])));
    assert!(matches!(shape.notes[..], [Note::GuessedElement { element: "C", .. }]));
    refuses(Tinker, samples::tinker().replace("4 argon", "3 argon"), "line 5:", "more data");
    refuses(Tinker, samples::tinker().replace(" 1.5", ""), "line 3:", "should have a number");
}

/// One radius of each source, from the papers' tables.
#[test]
fn published_radii_by_element() {
    let shape = balls(&xyz("C12 h CL 8 Ca Fe3+ C"), None).unwrap();
    assert_eq!(shape.radii, Some(vec![1.7, 1.2, 1.75, 1.52, 2.31, 2.44, 1.7]));
    let used = shape.radii_used.unwrap();
    assert_eq!((used.column, used.van_der_waals.len(), shape.notes), (None, 6, vec![]));
    for table in ["element,x,y,z\nN,0,0,0\n", "x,y,z,mass,atom\n0,0,0,14,N\n", "N 0 0 0\nN 1 0 0\n"]
    {
        assert_eq!(balls(table, None).unwrap().radii.unwrap()[0], 1.55, "{table}");
    }
    // These three numbers are a force.
    assert_eq!(balls("1\n\nC 0 0 0 0.1 0.2 0.3\n", None).unwrap().radii, Some(vec![1.7]));
}

#[test]
fn a_label_with_two_readings_gets_a_note() {
    for (labels, radius, expected) in [("CA O", 2.31, "Ca"), ("CA CB", 1.7, "C")] {
        let shape = balls(&xyz(labels), None).unwrap();
        assert_eq!(shape.radii.unwrap()[0], radius);
        assert!(
            matches!(shape.notes[..], [Note::GuessedElement { element, .. }] if element == expected)
        );
    }
}

#[test]
fn an_atom_without_a_radius_is_named() {
    assert_message(&balls(&xyz("C Og"), None).unwrap_err(), "line 4: \"Og\"", "no published");
    assert_message(&balls(&xyz("Xx C"), None).unwrap_err(), "line 3: \"Xx\"", "no element");
    assert_eq!(balls(&xyz("Xx Og"), Some("xx=0,Og=2")).unwrap().radii, Some(vec![0.0, 2.0]));
    let lammps = "1\nAtoms. Timestep: 0\n1 0 0 0\n";
    assert_message(&balls(lammps, None).unwrap_err(), "line 3: \"1\"", "no element");
    assert_eq!(balls(lammps, Some("1=0.5")).unwrap().radii, Some(vec![0.5]));
}

#[test]
fn given_radii_come_first_then_the_files_then_the_published() {
    let file =
        "2\nProperties=species:S:1:pos:R:3:radius:R:1:masses:R:1\nC 0 0 0 3 12\nH 1 0 0 4 1\n";
    for (radii, expected) in [
        (None, [3.0, 4.0]),
        (Some("H=1,N=9"), [3.0, 1.0]),
        (Some("vdw"), [1.7, 1.2]),
        (Some("vdw, h = 1"), [1.7, 1.0]),
    ] {
        let shape = balls(file, radii).unwrap();
        assert_eq!((shape.radii.unwrap(), shape.notes), (expected.into(), vec![]), "{radii:?}");
    }
    assert!(matches!(balls(file, Some("Hh=1")).unwrap().notes[..], [Note::UnusedRadius { .. }]));
    assert!(matches!(balls("0,0,0,1\n", Some("vdw")), Err(Error::Options { .. })));
    for list in ["", "C", "=1", "C=x", "C=-1", "C=nan", "C=1,c=2"] {
        assert!(list.parse::<Radii>().is_err(), "{list}");
    }

    let probed = |probe| Reader::new().with_probe(probe).read_bytes(file.as_bytes());
    assert_eq!(probed(0.5).unwrap().radii, Some(vec![3.5, 4.5]));
    assert!(probed(-1.0).is_err() && probed(f64::NAN).is_err());
}

#[test]
fn without_residues_water_is_known_by_its_bonds() {
    // A water on a sodium ion, then a hydroxide ion, and methanol with its hydroxyl protonated.
    let file = "10\n\nNa -2.3 0 0\nO 0 0 0\nH 0.6 0.76 0\nH 0.6 -0.76 0\nO 5 0 0\nH 5.97 0 0\n\
                C 8.5 0 0\nO 10 0 0\nH 10.6 0.76 0\nH 10.6 -0.76 0\n";
    let dry = Reader::new().with_water(false);
    let shape = dry.clone().with_balls(true).read_bytes(file.as_bytes()).unwrap();
    assert_eq!(shape.radii, Some(vec![2.27, 1.52, 1.2, 1.7, 1.52, 1.2, 1.2]));
    assert_eq!(shape.coordinates[..4], [-2.3, 0.0, 0.0, 5.0]);
    let error = dry.read_bytes(b"3\n\nO 0 0 0\nH 0.96 0 0\nH 0 0.96 0\n").unwrap_err();
    assert_message(&error, "", "no points but water");
    assert!(matches!(dry.read_bytes(b"1,2,3\n"), Err(Error::Options { .. })));
}

#[test]
fn the_edges_of_the_cell_are_no_atoms() {
    let frame = |count, x| format!("{count}\n\nC {x} 0 0\nVEC1 5 0 0\nVEC2 0 5 0\n");
    for count in [1, 3] {
        let file = frame(count, 1) + &frame(count, 2);
        assert_eq!(read(&file).coordinates, [1.0, 0.0, 0.0]);
        let all = Reader::new().with_all_frames().read_bytes(file.as_bytes()).unwrap();
        assert_eq!((all.coordinates, all.notes), (vec![1.0, 0.0, 0.0, 2.0, 0.0, 0.0], vec![]));
    }
}

#[test]
fn frames_are_joined_only_if_their_columns_agree() {
    let file = "1\n\nC 0 0 0\n1\n\nC 1 0 0 2.5\n";
    let error = Reader::new().with_all_frames().with_balls(true).read_bytes(file.as_bytes());
    assert_message(&error.unwrap_err(), "line 5:", "other columns");
    // Each frame has its own bonds, though the waters coincide.
    let wet = "4\n\nAr 9 0 0\nO 0 0 0\nH 0.96 0 0\nH 0 0.96 0\n".repeat(2);
    let dry = Reader::new().with_all_frames().with_water(false).read_bytes(wet.as_bytes());
    assert_eq!(dry.unwrap().coordinates, [9.0, 0.0, 0.0].repeat(2));
}

#[test]
fn a_string_of_extended_xyz_may_hold_a_hash() {
    for (layout, before, after) in [
        ("species:S:1:pos:R:3:label:S:1", "C ", " #1"),
        ("species:S:1:pos:R:3:label:S:1", "C ", " #1 # a remark"),
        ("species:S:1:smiles:S:1:pos:R:3", "C C#N ", ""),
        ("label:S:1:species:S:1:pos:R:3", "#1 C ", ""),
        ("species:S:1:pos:R:3", "C ", " # a remark"),
    ] {
        let atoms = wrap(before, POINT_LINES, after);
        let file = format!("4\nProperties={layout}\n# four atoms of carbon\n{atoms}").repeat(2);
        assert_tetrahedron(&read(file));
    }
}

#[test]
fn a_property_is_a_radius_only_by_its_name() {
    for (name, radius) in [("c_1", 1.7), ("v_2", 1.7), ("c1", 1.7), ("w", 1.7), ("Radius", 0.3)] {
        let file = format!("1\nProperties=species:S:1:pos:R:3:{name}:R:1\nC 0 0 0 0.3\n");
        assert_eq!(balls(&file, None).unwrap().radii, Some(vec![radius]), "{name}");
    }
    assert_message(&balls("x y z c_1\n0 0 0 0.3\n", None).unwrap_err(), "", "need a radius");
}
