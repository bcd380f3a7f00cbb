//! The shapes of `docs/json.md`.

use serde_json::{Value, json};

use crate::{EXAMPLE_6_6, last};

fn of(script: &str) -> Value {
    let object = last(&format!("vars x, y\n{script}")).json();
    assert!(object["seconds"].as_f64().is_some_and(|seconds| seconds >= 0.0));
    object
}

#[test]
fn numbers_and_sets() {
    let piece = &of("(-inf, 1/4]")["intervals"][0];
    let (lo, hi) = (json!({ "exact": "-inf", "approx": null }), json!({ "exact": "1/4", "approx": 0.25 }));
    assert_eq!(*piece, json!({ "lo": lo, "hi": hi, "lo_closed": false, "hi_closed": true }));
    let root = json!({ "exact": "-sqrt(2)", "approx": -std::f64::consts::SQRT_2, "minpoly": ["-2", "0", "1"], "bracket": ["-2", "-1"] });
    assert_eq!(of("-sqrt(2)")["intervals"][0]["hi"], root);
    assert_eq!(of("solve(x^5 = x + 1)")["intervals"][0]["lo"]["exact"], "CRootOf(t^5 - t - 1, 0)");
}

#[test]
fn polynomials_have_every_product_written_out() {
    assert_eq!(
        of("param a\n(a + 1)x^2y/2 - (1 + sqrt(2))x - 3")["polynomials"],
        json!(["1/2*a*x^2*y + 1/2*x^2*y - (1 + sqrt(2))*x - 3"])
    );
    assert_eq!(of("groebner({0x})")["polynomials"], json!([]));
}

#[test]
fn a_groebner_system_lists_its_setting_and_rows() {
    let table = of(&format!("{EXAMPLE_6_6}igs(S, order = grevlex)"));
    assert_eq!((&table["variables"], &table["order"]), (&json!(["x", "y"]), &json!("grevlex")));
    let parameters = table["parameters"].as_array().unwrap();
    let lower_ends: Vec<_> = parameters.iter().map(|one| json!([one["name"], one["range"]["lo"]["exact"]])).collect();
    assert_eq!(json!(lower_ends), json!([["h1", "-1"], ["h2", "0"], ["h3", "3"], ["h4", "-3"], ["h5", "1"]]));
    assert!(table["branches"].as_array().unwrap().iter().all(|row| row["witness"].as_object().unwrap().len() == 5));
    let only = &of("cgs(x^2 = 1)")["branches"][0];
    assert_eq!(*only, json!({ "E": [], "N": ["1"], "G": ["x^2 - 1"], "solutions": 2, "dimension": 0 }));
}

#[test]
fn every_result_has_its_kind() {
    for (script, kind) in [
        ("2", "set"),
        ("reduce(x, y)", "polynomials"),
        ("params([0, 1]x)", "system"),
        ("at(igs([0, 1]x), h1 = 0)", "row"),
        ("steps(igs([0, 1]x))", "steps"),
        ("consistent({}, {1})", "decision"),
        ("solvable(x)", "decision"),
        ("solve({x, y})", "points"),
        ("solve(x^2 + y^2 = [1, 2])", "region"),
        ("hull({x, y})", "hull"),
        ("count(x)", "counts"),
        ("nearest(x + 2y, x + y)", "nearest"),
        ("cut(tri(1, 2, 3)x = 1, 0)", "system"),
        ("orthants(tri(1, 2, 3)x = 1)", "systems"),
        ("latex(x)", "source"),
    ] {
        assert_eq!(of(script)["kind"], kind, "{script}");
    }
    assert_eq!(of("hull(x^2 = -1)")["ranges"], Value::Null);
}
