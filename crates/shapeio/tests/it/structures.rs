//! PDB, PQR and mmCIF, as their writers really write them.

use std::num::NonZero;

use shapeio::Format::{Mmcif, Pdb, Pqr};
use shapeio::{Note, Reader, Shape};

use crate::samples::{self, assert_tetrahedron};
use crate::support::{assert_message, read, refuses};

/// An atom in the standard's columns, at x on the axis. `front` is the columns 13 to 27.
fn atom(front: &str, x: f64, element: &str) -> String {
    format!("HETATM    1 {front:15}   {x:8.3}   0.000   0.000  1.00 20.00          {element:>2}\n")
}

fn xs(shape: &Shape) -> Vec<f64> {
    shape.points().map(|point| point[0]).collect()
}

fn with(reader: Reader, file: &str) -> Shape {
    reader.read_bytes(file.as_bytes()).unwrap()
}

#[test]
fn pdb_lines_that_break_the_standard() {
    for (line, expected) in [
        ("ATOM      1  CA  ALA A1000    -100.125-200.250-300.500", [-100.125, -200.25, -300.5]),
        (
            "ATOM      1  CA  ALA A   1    1000.1252000.2503000.500100.00100.00",
            [1000.125, 2000.25, 3000.5],
        ),
        ("ATOM  *****  CA  ALA A****       1.500   2.500   3.500  1.00  0.00", [1.5, 2.5, 3.5]),
        ("ATOM 100000  CA  ALA A10000      1.500   2.500   3.500  1.00  0.00", [1.5, 2.5, 3.5]),
        ("HETATM100000  O   HOH A   1       1.500   2.500   3.500  1.00  0.00", [1.5, 2.5, 3.5]),
        (
            "ATOM      1  CA  ALA A   1    12345.67-2345.6712345.67  1.00  0.00",
            [12345.67, -2345.67, 12345.67],
        ),
        (
            "ATOM      1  CA  ALA A   1    -1000.125-2000.250  3.500  1.00  0.00",
            [-1000.125, -2000.25, 3.5],
        ),
        (
            "ATOM      1  CA  ALA A   1       1.500   2.500-1000.125  1.00  0.00",
            [1.5, 2.5, -1000.125],
        ),
        (
            "ATOM      1  CA  ALA A   1    10000.12520000.25030000.500  1.00",
            [10000.125, 20000.25, 30000.5],
        ),
        ("ATOM      1  CA  ALA A   1       1.5625   2.5625   3.5625", [1.5625, 2.5625, 3.5625]),
        ("ATOM\t1\tCA\tALA\tA\t1\t1.5\t2.5\t3.5\t1.00\t0.00\tC", [1.5, 2.5, 3.5]),
        ("  atom 1 CA ALA 1 1.5 -2 3.5e0", [1.5, -2.0, 3.5]),
    ] {
        let shape = with(Reader::new().with_format(Pdb), &format!("{line}\n"));
        assert_eq!(shape.coordinates, expected, "{line}");
    }
}

#[test]
fn pqr_in_columns_or_with_spaces() {
    for line in [
        "ATOM      1  N   ALA A1000    -100.125-200.250   3.500 -0.3000 1.8500",
        "ATOM 1 N ALA A 1 -100.125 -200.25 3.5 -0.3 1.85",
        "HETATM10000  N   ALA  52A  -100.125 -200.250    3.500 -0.3000  1.8500      N",
    ] {
        let shape = with(Reader::new().with_balls(true), &format!("REMARK   1 PQR\n{line}\n"));
        assert_eq!((shape.format, shape.radii), (Pqr, Some(vec![1.85])), "{line}");
        assert_eq!(shape.coordinates, [-100.125, -200.25, 3.5]);
    }
    // Without its radius, the residue's number would pass for x.
    for line in ["ATOM 1 N ALA 1 0.0 0.0 0.0 -0.3", "ATOM 1 OH2 TIP3 1 0.0 0.0 0.0 -0.8"] {
        refuses(Pqr, line, "line 1:", "a charge and a radius");
    }
}

#[test]
fn the_element_comes_from_its_column_or_else_from_the_name() {
    for (front, element, expected) in [
        (" CA  ALA A   1", "", "C"),
        ("CA    CA A   1", "", "Ca"),
        (" CA   CA A   1", "", "Ca"),
        (" X1  LIG A   1", "ZN", "Zn"),
        ("HG11 VAL A   1", "", "H"),
        ("1HB  ALA A   1", "", "H"),
        (" NA  HEM A   1", "", "N"),
        ("FE   HEM A   1", "", "Fe"),
        (" CL1 LIG A   1", "", "Cl"),
        ("SOD  SOD A   1", "", "Na"),
        (" NA  ION A   1", "", "Na"),
        (" OW  SOL     1", "", "O"),
        (" D1  DOD A   1", "D", "H"),
        // A line number of an old entry, and AutoDock's aromatic carbon.
        (" SG  CYS A   1", "12", "S"),
        (" CZ  PHE A   1", "A", "C"),
    ] {
        let shape = with(Reader::new().with_balls(true), &atom(front, 0.0, element));
        assert_eq!(shape.radii_used.unwrap().van_der_waals[0].0, expected, "{front}");
        assert_eq!(shape.notes, [], "{front}");
    }
    // A symbol that starts a column early, and a name in its place.
    let early = atom("ZN    ZN A   1", 0.0, "ZN").replace(" ZN\n", "ZN\n");
    let copied = atom(" CA  ALA A   1", 0.0, "CA").replace("HETATM", "ATOM  ");
    assert_eq!(
        with(Reader::new().with_balls(true), &(early + &copied)).radii,
        Some(vec![1.39, 1.7])
    );
    let cobalt = with(Reader::new().with_balls(true), &atom("CO   B12 A   1", 0.0, ""));
    assert!(matches!(cobalt.notes[..], [Note::GuessedElement { element: "Co", .. }]));
}

#[test]
fn each_atom_is_read_in_its_first_location() {
    let atoms = [
        " N   SER A   1",
        " CA ASER A   1",
        " OG ASER A   1",
        " CA BSER A   1",
        " OG BSER A   1",
        // A residue that lacks the location A, and one that may be either of two.
        " CA BVAL A   2",
        " CA CVAL A   2",
        " CA APRO A   3",
        " OG BSER A   3",
        // Only the second location has a label.
        " CA  GLY A   4",
        " CA BGLY A   4",
    ];
    let file: String = atoms.iter().zip(0..).map(|(front, x)| atom(front, x.into(), "")).collect();
    let shape = read(file);
    assert_eq!(xs(&shape), [0.0, 1.0, 2.0, 5.0, 7.0, 9.0]);
    assert!(matches!(shape.notes[..], [Note::AlternateLocations { count: 5, .. }]));
}

#[test]
fn models_and_water_in_pdb() {
    let frame = |x: f64| atom(" CA  ALA A   1", x, "C") + &atom(" OH2 TIP3W   2", x + 0.5, "");
    for (start, end) in [("MODEL        1\n", "ENDMDL\n"), ("", "END\n"), ("", "ENDMDL\n")] {
        let file = [1.0, 2.0, 3.0].map(|x| format!("{start}{}{end}", frame(x))).concat() + "END\n";
        assert_eq!(xs(&read(&file)), [1.0, 1.5]);
        assert!(matches!(read(&file).notes[..], [Note::Frames { count: 3, .. }]));
        let reader = |frame| Reader::new().with_frame(NonZero::new(frame).unwrap());
        let dry = with(reader(3).with_water(false), &file);
        assert_eq!((xs(&dry), dry.notes), (vec![3.0], vec![]));
        assert_eq!(xs(&with(reader(2), &file[..file.len() - 60])), [2.0, 2.5]);
        assert_message(&reader(4).read_bytes(file.as_bytes()).unwrap_err(), "", "has 3 frames");
    }
}

#[test]
fn a_damaged_pdb_is_refused_or_noted() {
    let (first, second) = (atom(" N   ALA A   1", 1.0, "N"), atom(" CA  ALA A   1", 2.0, "C"));
    for len in 1..second.trim_end().len() {
        refuses(Pdb, first.clone() + &second[..len], "line 2:", "");
    }
    for (from, to, cause) in [
        ("HETATM", "ETATM", "expected ATOM"),
        ("HETATM", "HETXTM", "expected ATOM"),
        ("   2.000", "********", "x, y and z"),
        ("   2.000", "        ", "x, y and z"),
        ("2.000", "2.O00", "x, y and z"),
        ("\n", second.as_str(), "two atoms"),
    ] {
        refuses(Pdb, first.clone() + &second.replacen(from, to, 1), "line 2:", cause);
    }
    refuses(Pqr, "?TOM 1 N ALA 1 0.0 0.0 0.0 -0.3 1.0\n", "line 1:", "expected ATOM");
    refuses(Pdb, "HEADER    NOTHING\nEND\n", "line 2:", "no ATOM");
    assert_eq!(read(format!("HEADER    PEPTIDE\n{first}")).notes, [Note::NoEnd]);
}

#[test]
fn mmcif_syntax() {
    let file = samples::mmcif();
    for (from, to) in [
        ("loop_\n_atom_site.", "_struct.title\n;loop_\n_atom_site.id 'a\n;\nLOOP_ _atom_site."),
        ("loop_\n_atom_site.", "loop_\n_author.name\n'O'Neil, A.' \"_x\"\nloop_\n_atom_site."),
        (" CA ", " \"O5' a\"\n"),
        ("1.5", "1.5(3)"),
        ("\nATOM", " ATOM"),
        ("_atom_site.", "_ATOM_SITE."),
    ] {
        assert_tetrahedron(&read(file.replacen(from, to, 4)));
    }
    let ion =
        "data_ion\n_atom_site.Cartn_z 3\n_atom_site.Cartn_y 2\n_atom_site.Cartn_x 1\n_a.b c\n";
    assert_eq!(read(ion).coordinates, [1.0, 2.0, 3.0]);
}

#[test]
fn models_locations_and_water_in_mmcif() {
    let items = "type_symbol label_atom_id label_alt_id label_comp_id label_seq_id auth_seq_id \
                 Cartn_x Cartn_y Cartn_z pdbx_PDB_model_num";
    let tags: String = items.split(' ').map(|item| format!("_atom_site.{item}\n")).collect();
    let file = format!(
        "data_x\nloop_\n{tags}C CA A SER 1 1 1 0 0 5\nC CA B SER 1 1 2 0 0 5\nCA CA . CA . 2 3 0 0 6\n\
         O O A HOH . 3 4 0 0 5\nO O B HOH . 4 5 0 0 5\n#\nloop_\n_atom_site_anisotrop.id\n1\n"
    );
    let shape = read(&file);
    assert_eq!(xs(&shape), [1.0, 4.0, 5.0]);
    assert!(matches!(
        shape.notes[..],
        [Note::AlternateLocations { count: 1, .. }, Note::Frames { count: 2, .. }]
    ));
    assert_eq!(xs(&with(Reader::new().with_water(false), &file)), [1.0]);
    let second = Reader::new().with_frame(NonZero::new(2).unwrap()).with_balls(true);
    assert_eq!(with(second, &file).radii, Some(vec![2.31]));
}

#[test]
fn a_damaged_mmcif_is_refused() {
    for (from, to, place, cause) in [
        ("0 0 4 1\n", "0 0\n", "line 14:", "6 of its 8 values"),
        ("1.5", "?", "line 12:", "no value"),
        (" 1.5", "", "line 12:", "a model's number"),
        ("Cartn_x", "fract_x", "line 11:", "obabel"),
        ("_atom_site.", "_other.", "line 15:", "no atoms"),
        ("#\n", ";\n", "line 15:", "semicolon"),
    ] {
        refuses(Mmcif, samples::mmcif().replace(from, to), place, cause);
    }
}

#[test]
fn an_element_is_believed_unless_the_file_only_copies_names() {
    let radii = |atoms: &[(&str, &str)]| {
        let file: String = atoms.iter().map(|(front, element)| atom(front, 0.0, element)).collect();
        with(Reader::new().with_balls(true), &file.replace("HETATM", "ATOM  ")).radii.unwrap()
    };
    let cluster = [(" CA1 OEX A   1", "CA"), (" CA  ALA A   2", "C"), (" HG  MMC A   3", "HG")];
    assert_eq!(radii(&cluster), [2.31, 1.7, 1.55]);
    let copied = [(" CA  ALA A   1", "CA"), (" CA  SEP A   2", "CA"), (" CA   CA A   3", "CA")];
    assert_eq!(radii(&copied), [1.7, 1.7, 2.31]);
}

#[test]
fn only_whole_keywords_end_a_frame() {
    let residue = |x| format!("BEGIN_RES THR A 1\n{}END_RES THR A 1\n", atom(" CA  THR", x, "C"));
    let shape = read(format!("MODEL 1\n{}{}ENDMDL\n", residue(1.0), residue(2.0)));
    assert_eq!((xs(&shape), shape.notes), (vec![1.0, 2.0], vec![]));
}

#[test]
fn all_the_models_make_an_assembly() {
    let model = |x| {
        let atoms = atom(" CA ASER A   1", x, "C") + &atom(" CA BSER A   1", 9.0, "C");
        format!("MODEL\n{}{atoms}ENDMDL\n", atom(" N   SER A   1", -x, "N"))
    };
    let shape = with(Reader::new().with_all_frames(), &(model(1.0) + &model(2.0)));
    assert_eq!(xs(&shape), [-1.0, 1.0, -2.0, 2.0]);
    assert!(matches!(shape.notes[..], [Note::AlternateLocations { count: 2, .. }]));
    assert_eq!(with(Reader::new().with_all_frames(), &samples::mmcif().repeat(2)).count(), 8);
}

#[test]
fn water_is_known_by_its_atoms_as_well_as_its_name() {
    let atoms = [
        // A ligand with a water model's name, whose oxygen comes first.
        (" O1  OPC A   1", 0.0),
        (" P1  OPC A   1", 5.0),
        // That water model, and water under a name that no list has.
        (" O   OPC A   2", 10.0),
        (" H1  OPC A   2", 10.9),
        (" EPW OPC A   2", 10.1),
        (" O   W3A A   3", 20.0),
        (" H1  W3A A   3", 20.9),
        (" H2  W3A A   3", 19.1),
        (" H1  OPC A   1", 0.9),
    ];
    let file: String = atoms.iter().map(|&(front, x)| atom(front, x, "")).collect();
    let shape = with(Reader::new().with_water(false), &file);
    assert_eq!(xs(&shape), [0.0, 5.0, 0.9]);
    assert_eq!(shape.water_left_out, Some(6));
    assert!(
        matches!(&shape.notes[..], [Note::NotWater { residue, count: 1, .. }] if residue == "OPC")
    );
}

#[test]
fn a_massless_site_has_no_size() {
    for (front, element) in [
        (" MW  SOL     1", ""),
        (" MW  SOL     1", "X"),
        (" M   HOH A   1", "EP"),
        (" LP1 LIG A   1", ""),
        (" OM  TIP4    1", ""),
        (" MN1 LYS A   1", ""),
    ] {
        let file = atom(" O   SOL     1", 0.0, "") + &atom(front, 9.0, element);
        let shape = with(Reader::new().with_probe(1.0), &file);
        assert_eq!(shape.radii, Some(vec![2.52, 0.0]), "{front}");
        assert!(matches!(shape.notes[..], [Note::MasslessSites { count: 1, .. }]), "{front}");
    }
    let given = Reader::new().with_radii("MW=0.5".parse().unwrap());
    assert_eq!(with(given, &atom(" MW  SOL     1", 0.0, "")).radii, Some(vec![0.5]));
}

#[test]
fn numbers_past_the_columns_may_be_in_hybrid_36() {
    for front in [
        "ATOM  A0000  CA  ALA AA000    ",
        "HETATMa00zz  CA  ALA BZZZZ    ",
        "ATOM  A0000  OH2 TIP3WA0B0    ",
        "ATOM A0000 CA ALA A A00Z",
        "ATOM  186a0  CA  ALA A27bf    ",
    ] {
        let line = format!("{front}   1.000   2.000   3.000  0.1000 1.9000\n");
        let shape = with(Reader::new().with_balls(true), &line);
        assert_eq!((shape.coordinates, shape.radii), (vec![1.0, 2.0, 3.0], Some(vec![1.9])));
    }
}

#[test]
fn an_element_is_believed_outside_its_columns_too() {
    for (end, expected) in [("ZN", "Zn"), ("          N", "N"), ("P", "C"), ("-0.2 NA", "C")] {
        let line = format!("HETATM 1 C1 LIG A 1 0.0 0.0 0.0 1.00 0.00 {end}\n");
        let shape = with(Reader::new().with_format(Pdb).with_balls(true), &line);
        assert_eq!(shape.radii_used.unwrap().van_der_waals[0].0, expected, "{line}");
    }
}
