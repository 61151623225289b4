//! Tables as people save them.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};
use shapeio::Format::Table;
use shapeio::{Note, Reader};

use crate::support::{below, read, refuses};

const VALUES: [f64; 6] = [1.5, -2.0, 3.0, 4.0, 5.25, 6.0];

#[test]
fn separators_quotes_comments_and_empty_rows_change_nothing() {
    for file in [
        "1.5,-2,3\n4,5.25,6\n",
        "1.5, -2, 3,\n4, 5.25, 6,\n",
        "1.5|-2|3\n4|5.25|6\n",
        "  1.5\t-2   3\n\t4 5.25 +6\n",
        "x;y;z\n1,5;-2;3\n4;5,25;6\n",
        "1,5\t-2\t3\n4\t5,25\t6\n",
        "1,5 -2,0 3,0\n4,0 5,25 6,0\n",
        "sep=;\nx;y;z\n1.5;-2;3\n4;5.25;6\n",
        "\"x\",\"y\",\"z\"\n\"1,5\",\"-2\",\"3\"\n\"4\",\"5,25\",\"6\"\n",
        "x,y,z\n\n1.5,-2,3\n,,\n   \n4,5.25,6\n,,\n",
        "# one\n1.5,-2,3 # two\n% three\n// four\n4,5.25,6\n",
        "name,a,b,c\n\"one, \"\"two\"\"\nthree\",1.5,-2,3\nfour,4,5.25,6\n",
        "0.15D+01 \u{2212}2 3\n4 525e-2 6.\n",
        "name,a,b,c\nlot # 2,1.5,-2,3\n5 # 2,4,5.25,6\n",
        "a,b,c,name\n1.5,-2,3,oak # rows 3,4\n4,5.25,6,elm\n",
        "2\n1.5 -2 3\n4 5.25 6\n",
        ",0,1,2\n0,1.5,-2,3\n1,4,5.25,6\n",
        "\"a\" \"b\" \"c\"\n\"1\" 1.5 -2 3\n\"2\" 4 5.25 6\n",
    ] {
        let shape = read(file);
        assert_eq!((shape.dimension, &shape.coordinates[..]), (3, &VALUES[..]), "{file}");
        assert_eq!(shape.notes, [], "{file}");
    }
}

#[test]
fn titles_and_units_are_passed_over_with_a_note() {
    for (head, lines) in [
        ("Survey 2024\nx,y,z\n", 1),
        ("Survey,,\n\na,b,c\n", 1),
        ("Cube, scaled, final\nx,y,z\n", 1),
        ("Exported,2024-01-02\nRows,2\n\na,b,c\n", 2),
        ("My points\n", 1),
        ("x,y,z\nmm,mm,mm\n", 1),
        ("x,y,z\n-,-,-\n", 1),
        ("x,y,z\n---,---,---\n", 1),
    ] {
        let shape = read(format!("{head}1.5,-2,3\n4,5.25,6\n"));
        assert_eq!(shape.coordinates, VALUES, "{head}");
        assert!(
            matches!(shape.notes[..], [Note::Preamble { count, .. }] if count == lines),
            "{head}"
        );
    }
}

#[test]
fn a_damaged_row_is_refused() {
    for (file, place, cause) in [
        ("x,y,z\n1,2,3\n4,5\n", "line 3:", "2 fields, but the table has 3"),
        ("x,y,z\n1,2,3\n4,5,6,7\n", "line 3:", "4 fields"),
        ("1,2\n3,4,5\n6,7,8\n", "line 1:", "2 fields"),
        ("x,y,z\n1,,3\n", "line 2:", "column 2 (\"y\") is empty"),
        ("NA,NA\n1,2\n3,4\n", "line 1:", "\"NA\""),
        ("1,2\n#DIV/0!,4\n5,6\n", "line 2:", "#DIV/0!"),
        ("a,b\n1,2\na,b\n3,4\n", "line 3:", "\"a\""),
        ("x,y,z\none,two,three\n1,2,3\n", "line 2:", "\"one\""),
        ("a,b\n1,2\n3,\"4\n", "line 3:", "not closed"),
        ("a,b\n1.5 mm,2\n2.5 mm,3\n", "line 2:", "without units"),
        ("a,b\n1/2,2\n1/3,3\n", "line 2:", "not a plain decimal number"),
        ("name,a,b\np,1,2\nTotal,1,2\n", "line 3:", "looks like a sum"),
        ("5\n1 2 3\n4 5 6\n", "line 1:", "count of the 2 rows"),
        ("x,y,z\n", "line 1:", "no row of numbers"),
    ] {
        refuses(Table, file, place, cause);
    }
}

#[test]
fn an_ambiguous_table_is_refused_with_the_cause() {
    for (file, place, cause) in [
        ("1,500\t2\n3,250\t4\n", "line 1:", "decimals or thousands"),
        ("1.234;2\n3,5;4\n", "line 2:", "mix commas and points"),
        ("a;b\n1.234,5;2\n", "line 2:", "between thousands"),
        ("x,y,z\n1,5,2,5,3,5\n", "line 2:", "the header in line 1 has 3"),
        ("0,1,2\n.1,.2,.3\n.4,.5,.6\n.7,.8,.9\n.1,.3,.5\n", "line 1:", "a point or column names"),
        ("2 3\n0 0\n1 0\n0 1\n", "line 1:", "the dimension and count"),
    ] {
        refuses(Table, file, place, cause);
    }
}

#[test]
fn a_column_that_fills_up_late_is_not_lost() {
    let file = format!("a,b,c\n{}1,2,3\n", "1,2,\n".repeat(3000));
    refuses(Table, file, "line 3002:", "column 3 (\"c\") holds the number");
}

#[test]
fn what_may_be_data_and_is_left_out_gets_a_note() {
    let blank = read("a,b,c\n1,2,NA\n3,4,\n");
    assert!(matches!(&blank.notes[..], [Note::BlankColumn { column, .. }] if column.position == 3));
    for row in ["#3,3,4", "# 3,3,4", "% fat,3,4", "//a,3,4", "#,3,4"] {
        let commented = read(format!("name,a,b\n# from 1,2\np,1,2\n{row}\n"));
        assert!(matches!(commented.notes[..], [Note::CommentedRow { line: 4, .. }]), "{row}");
    }
    assert_eq!(read("a,b\n1,2\n#3,4\n").notes, []);
}

#[test]
fn shortest_digits_read_back_exactly() {
    let mut rng = Pcg64::seed_from_u64(1);
    let any = std::iter::repeat_with(|| f64::from_bits(rng.next_u64()));
    let values: Vec<f64> = any.filter(|x| x.is_finite()).take(4000).collect();
    let file: String = values.chunks(2).map(|p| format!("{:?},{:?}\n", p[0], p[1])).collect();
    assert_eq!(read(file).coordinates, values);
}

/// One cell of a table of random form is damaged or lost, in any row. Reading the other rows or
/// columns alone would be a silent loss.
#[test]
fn no_row_is_dropped_in_silence() {
    let mut rng = Pcg64::seed_from_u64(2);
    for _ in 0..20_000 {
        let (count, width) = (3 + below(&mut rng, 3), 2 + below(&mut rng, 3));
        let separator = [",", ";", "\t", " ", ", "][below(&mut rng, 5)];
        let mark = if separator == ";" { "," } else { "." };
        let names = [&[][..], &["x", "y", "z", "w"][..width], &["p", "q", "u", "v"][..width]];
        let header = names[below(&mut rng, 3)].join(separator);
        let mut cell = |_| format!("{}{mark}25", below(&mut rng, 200) as i32 - 100);
        let mut rows: Vec<Vec<String>> =
            (0..count).map(|_| (0..width).map(&mut cell).collect()).collect();
        let file = |rows: &[Vec<String>]| {
            rows.iter().fold(header.clone(), |file, row| file + "\n" + &row.join(separator))
        };
        let clean = read(file(&rows));
        assert_eq!(clean.count(), count);

        let (row, column) = (below(&mut rng, count), below(&mut rng, clean.dimension));
        match ["", "NaN", "n/a", "oops", "1.2.3", "1O", "-", "#N/A"].get(below(&mut rng, 9)) {
            Some(&damage) => rows[row][column] = damage.into(),
            None => drop(rows[row].remove(column)),
        }
        let result = Reader::new().read_bytes(file(&rows).as_bytes());
        assert!(result.is_err(), "{}\ngave {result:?}", file(&rows));
    }
}
