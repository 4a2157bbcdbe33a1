use arcwright_lesson::exercise::{Stub, stub};
use arcwright_lesson::python::{Act, Code};

/// The global names that the cell binds and uses.
fn names(source: &str) -> (String, String) {
    let code = Code::read(source).unwrap();
    assert!(code.error.is_none(), "{:?}", code.error);
    let all = |act| {
        let names = code.statements.iter().flat_map(|statement| &statement.names).filter(move |name| name.act == act);
        names.map(|name| name.text.to_string())
    };
    let binds: Vec<_> = all(Act::Bind).chain(code.also_binds.clone()).collect();
    (binds.join(" "), all(Act::Use).collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn check(source: &str, binds: &str, uses: &str) {
    assert_eq!(names(source), (binds.into(), uses.into()));
}

#[test]
fn only_global_names_are_found() {
    check("def f(a, b=c):\n    d = a + e\n    return lambda g: d + g + h", "f", "c e h");
    check("class A(B):\n    x = 1\n    y = x\n    def m(self): return x", "A", "B x");
    check("[y := i + k for i in i]", "y", "i k");
    check("def f():\n    global n\n    n += 1", "n f", "n");
    check("import os.path, numpy as np\nfrom a import b as c", "os np c", "");
    check("match p:\n    case [x, *rest]: pass", "x rest", "p");
    check("def f[T](x: T) -> T: return x", "f", "");
}

#[test]
fn ipython_syntax_parses_and_binds() {
    check("%time x = f()", "x", "f");
    check("n = !ls", "n", "");
    check("%%capture out\nprint(1)", "out", "print");
    check("%%time\ny = 1", "y", "");
    check("pip install z", "", "");
    check("r = await fetch()", "r", "fetch");
    check("  a = 1\n  b = a", "a b", "a");
    check(">>> a = 1\n>>> b = a", "a b", "a");
    check("s = '''\n%time x\n'''", "s", "");
}

#[test]
fn other_languages_are_not_read_as_python() {
    assert!(Code::read("%%bash\nfor f in *; do echo $f; done").is_none());
    assert!(Code::read("%%writefile a.py\nx = (").is_none());
}

#[test]
fn very_deep_code_does_not_overflow_the_stack() {
    let links = [("", "+1"), ("", "**1"), ("", ".a"), ("", "()"), ("", "[0]"), ("-", ""), ("not ", "")];
    for (before, after) in links.into_iter().chain([("lambda a, b: ", ""), ("y if y else ", "")]) {
        let chain = |count| format!("x = {}y{}", before.repeat(count), after.repeat(count));
        let longest = if before.len() > 4 { 3000 } else { 9990 };
        assert!(Code::read(&chain(longest)).unwrap().error.is_none(), "{before}y{after}");
        assert!(Code::read(&chain(200_000)).unwrap().error.unwrap().message.contains("chains more than 10000"));
    }
    for opener in ["(", "[1, ", "f'{", "lambda a="] {
        assert!(Code::read(&opener.repeat(4000)[..4000]).unwrap().error.is_some());
        assert!(Code::read(&opener.repeat(50_000)).unwrap().error.unwrap().message.contains("nested more than 300"));
    }
    assert!(Code::read(&"(".repeat(10_000)).unwrap().error.is_some());
    let inside_out = format!("{}1{}", "(".repeat(100), format!("{})", "+1".repeat(5000)).repeat(100));
    assert!(Code::read(&inside_out).unwrap().error.unwrap().message.contains("chains"));
    assert!(Code::read(&format!("x: 'a{}' = 1", "+a".repeat(500_000))).unwrap().error.is_none());
}

#[test]
fn a_broken_statement_above_a_help_line_is_a_syntax_error() {
    assert!(Code::read("f(]\n?x").unwrap().error.is_some());
}

#[test]
fn long_flat_code_is_within_the_limits() {
    let table = format!("x = [{}]", "{'a': -f(1).b}, ".repeat(12_000));
    for source in [table, format!("if x: pass\n{}", "elif x: pass\n".repeat(12_000)), "x = -1\n".repeat(12_000)] {
        assert!(Code::read(&source).unwrap().error.is_none());
    }
}

#[test]
fn stubs_are_told_from_real_code() {
    let kind = |source| {
        let code = Code::read(source).unwrap();
        stub(&code, &code.statements[0])
    };
    assert_eq!(kind("def f():\n    # --- YOUR CODE BELOW ---\n    pass"), Some(Stub::Exercise));
    assert_eq!(kind("def f(x):\n    return 0  # TODO: implement"), Some(Stub::Exercise));
    assert_eq!(kind("def f(x):\n    y = ...\n    return y"), Some(Stub::Exercise));
    assert_eq!(kind("class DummyNorm:\n    def forward(self, x): return x"), Some(Stub::StandIn));
    assert_eq!(kind("def f(): pass"), Some(Stub::Empty));
    assert_eq!(kind("def f(x):\n    # TODO: make faster\n    return x * 2"), None);
    assert_eq!(kind("def f(x):\n    # TODO: more\n    if x: raise NotImplementedError\n    return [x]"), None);
    assert_eq!(kind("def f(x):\n    ### START CODE HERE\n    s = None\n    return s"), Some(Stub::Exercise));
    assert_eq!(kind("class Stubborn(Exception): pass"), None);
    assert_eq!(kind("class Shape:\n    def area(self): raise NotImplementedError"), None);
}
