use lowdisc::Space;
use orthoseq::{SpecialOrthogonal, Sphere};

use crate::support::Folder;

/// The header, the rows and the standard error of a run.
fn table(line: &str) -> (String, Vec<Vec<f64>>, String) {
    let (stdout, stderr) = Folder::new().run(line);
    let text = String::from_utf8(stdout).unwrap();
    let (header, rows) = text.split_once('\n').unwrap();
    let rows = rows.lines().map(|row| row.split(',').map(|x| x.parse().unwrap()).collect());
    (header.to_owned(), rows.collect(), stderr)
}

fn mean(rows: &[Vec<f64>], f: impl Fn(&[f64]) -> f64) -> f64 {
    rows.iter().map(|row| row[row.len() - 1] * f(row)).sum()
}

#[test]
fn a_rule_is_the_librarys_with_the_weight_last() {
    let (header, rows, summary) = table("rule sphere:3 --degree 8 --seed 4");
    assert_eq!((&*header, &*summary), ("x1,x2,x3,weight", "28 points, degree 8\n"));
    assert!((mean(&rows, |x| x[0].powi(8)) - 1.0 / 9.0).abs() < 1e-14);
    let rule = Sphere::new(3).unwrap().rule_of_degree(8, 4).unwrap();
    assert!(rule.map(|(x, weight)| vec![x[0], x[1], x[2], weight]).eq(rows));
}

#[test]
fn arrays_are_flat_and_real_and_the_same_on_any_threads() {
    let folder = Folder::new();
    let (npy, _) = folder.run("rule su:2 --degree 5 --format npy");
    let header = String::from_utf8_lossy(&npy[..128]);
    assert!(header.contains("f8") && header.contains("(24, 9)"), "{header}");
    let large =
        |threads| folder.run(&format!("rule so:3 -n 1e5 --format npy --threads {threads}")).0;
    assert!(large(1) == large(3));
}

#[test]
fn rotations_keep_their_weights_as_quaternions_and_angles() {
    let (header, rows, _) = table("rule so:3 -n 300 --quaternions");
    assert_eq!(header, "x,y,z,w,weight");
    assert!((mean(&rows, |q| q[3].powi(4)) - 1.0 / 8.0).abs() < 1e-14);
    let (_, rows, _) = table("rule so:3 --degree 7 --euler ZYZ");
    assert!((mean(&rows, |a| a[1].to_radians().cos().powi(6)) - 1.0 / 7.0).abs() < 1e-14);
}

#[test]
fn the_cubes_rule_is_for_polynomials_and_says_that_it_ignores_the_seed() {
    let (_, rows, stderr) = table("rule cube:2 --degree 5 --seed 1");
    assert!((mean(&rows, |x| x[0].powi(5) * x[1]) - 1.0 / 12.0).abs() < 1e-15);
    assert!(stderr.starts_with("9 points, degree 5\nwarning: "), "{stderr}");
}

#[test]
fn a_large_space_gets_its_lattice_and_says_so() {
    let (_, rows, stderr) = table("rule o:12 -n 20");
    assert!(stderr.starts_with("20 points, degree 0"), "{stderr}");
    let (_, points, _) = table("sample o:12 -n 20 --method lattice");
    assert!(rows.iter().zip(points).all(|(row, point)| row[..144] == point && row[144] == 0.05));
}

#[test]
fn a_product_has_its_parts_side_by_side() {
    let (header, rows, _) = table("sample so:3+sphere:3 -n 64 --seed 2");
    assert!(header.starts_with("p1_m1_1,") && header.ends_with(",p1_m3_3,p2_x1,p2_x2,p2_x3"));
    let mut expected = vec![0.0; 64 * 12];
    let product = (SpecialOrthogonal::new(3).unwrap(), Sphere::new(3).unwrap());
    product.sobol(2).unwrap().fill(0, &mut expected).unwrap();
    assert_eq!(rows.concat(), expected);

    let (_, rows, _) = table("rule so:3+sphere:3+cube:1 --degree 5");
    let integrand = |x: &[f64]| (x[0] * x[9] + x[1] * x[10] + x[2] * x[11]).powi(2) * x[12];
    assert!((mean(&rows, integrand) - 1.0 / 6.0).abs() < 1e-14);
    assert_eq!(table("sample so:+3 -n 1").1, table("sample so:3 -n 1").1);
}

#[test]
fn bad_sizes_and_products_are_refused() {
    let folder = Folder::new();
    folder.fails("rule so:3 --degree 9999", 2, "needs 500000000000 points");
    folder.fails("rule so:3 --degree 9999", 2, "the highest degree that fits is 2047");
    folder.fails("rule so:3", 2, "--degree");
    folder.fails("rule so:3 -n 5 --degree 5", 2, "cannot be used with");
    folder.fails("rule so:3 -n 0", 2, "at least 1");
    folder.fails("rule so:3 -n 1e10", 2, "4294967296");
    folder.fails("rule so:3+ -n 5", 2, "so:3+sphere:3");
    folder.fails("rule so:3+o:0 -n 5", 2, "o:0");
    folder.fails("rule so:3+so:3 -n 5 --quaternions", 2, "is for so:3");
    folder.fails("sample so:3+so:3 -n 5 --method veech", 2, "veech");
    folder.fails("sample o:5000+o:5000 -n 1 --method random", 2, "33554432");
}
