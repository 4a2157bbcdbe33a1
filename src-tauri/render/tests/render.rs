use arcwright_lesson::Lesson;
use arcwright_notebook::testing::{code, md, notebook};
use arcwright_render::reader::{Mode, Page, Purpose, Reader};
use arcwright_render::{Image, Renderer};
use serde_json::{Value, json};

fn find_image(path: &str) -> Option<Image> {
    (path == "img/a b.png").then(|| Image { media_type: "image/png", bytes: b"png".to_vec() })
}

fn prose(source: &str) -> String {
    Renderer::new(&Lesson::new(notebook(&[md(source)])), &find_image).source(0)
}

fn outputs(outputs: Value) -> String {
    let mut notebook = notebook(&[code("")]);
    notebook.cells[0] = notebook.cells[0].with(&["outputs"], Some(&outputs));
    Renderer::new(&Lesson::new(notebook), &find_image).outputs(0)
}

fn bundle(data: Value) -> String {
    outputs(json!([{"output_type": "display_data", "metadata": {}, "data": data}]))
}

#[track_caller]
fn assert_has(html: &str, wanted: &str) {
    assert!(html.contains(wanted), "no {wanted} in {html}");
}

#[test]
fn tables_fences_and_bare_addresses_are_rendered() {
    assert_has(&prose("| a |\n|--:|\n| b |"), "<td style=\"text-align:right\">b</td>");
    assert_has(&prose("```python\ndef f(): return '<'\n```"), "<span class=\"tok-string\">&#39;&lt;&#39;</span>");
    assert_has(&prose("(see https://example.org/a_(b)_c)."), ">https://example.org/a_(b)_c</a>).");
}

#[test]
fn formulas_are_not_markdown() {
    let html = prose(r"\begin{equation}[f*g](t)=a_{1}*b_{2}\end{equation}");
    assert_eq!(html.matches("class=\"katex\"").count(), 1);
    assert!(!html.contains("<a ") && !html.contains("<em>"));
    assert!(!prose("`$a$`\n\n    $b$").contains("katex"));
}

#[test]
fn the_habits_of_mathjax_work() {
    let habits = [
        r"\begin{eqnarray}a&=&b\label{x}\end{eqnarray}",
        r"$\newcommand{\R}{\mathbb{R}}\newcommand\e{1}$ $\R\e$",
        r"$\begin{align}a&=\mbox{b}\end{align}$",
        "> $$a\n> b$$",
    ];
    for source in habits {
        let html = prose(source);
        assert!(html.contains("katex") && !html.contains("math-error") && !html.contains("&gt;"), "{source}: {html}");
    }
}

#[test]
fn a_formula_that_fails_shows_its_source() {
    assert_has(&prose(r"$\nosuch<b>$"), r">$\nosuch&lt;b&gt;$</code>");
    assert_has(&prose(&format!("${}$", "{".repeat(5000))), "math-error");
}

#[test]
fn images_come_from_attachments_files_or_the_web() {
    assert_has(&prose("![](img/a%20b.png)"), "src=\"data:image/png;base64,cG5n\"");
    assert_has(&prose("<img src='img/a b.png' width=9>"), "src=\"data:image/png;base64,cG5n\" width=\"9\"");
    assert_has(&prose("![](https://example.org/a.png)"), "src=\"https://example.org/a.png\"");
    assert_has(&prose("![](gone.png)"), "Image not found: gone.png");

    let mut notebook = notebook(&[md("![](attachment:p.png)"), md("![](attachment:p.png)")]);
    notebook.cells[0] = notebook.cells[0].with_attachment("p.png", "image/png", "AAAA");
    notebook.cells[1] = notebook.cells[1].with_attachment("p.png", "image/png", "BB\"BB");
    let lesson = Lesson::new(notebook);
    assert_has(&Renderer::new(&lesson, &find_image).source(0), "base64,AAAA\"");
    assert_has(&Renderer::new(&lesson, &find_image).source(1), "base64,BBBB\"");
}

#[test]
fn no_script_survives_in_prose_or_outputs() {
    let attempts = [
        "<script>alert(1)</script>",
        "<img src='https://example.org/a' onerror='alert(1)'>",
        "[x](javascript:alert(1))",
        "<a href=' data:text/html,alert(1)'>x</a>",
        "<iframe srcdoc='alert(1)'></iframe>",
        "<svg onload='alert(1)'></svg>",
        "<div style='position:fixed'>x</div>",
        r"$\href{javascript:void(0)}{x}$",
    ];
    for attempt in attempts {
        for html in [prose(attempt), bundle(json!({"text/html": attempt.replace("[x](javascript:alert(1))", "")}))] {
            assert!(!html.contains("alert") && !html.contains("fixed") && !html.contains("href=\"j"), "{html}");
        }
    }
    assert_has(&prose("<p title='$\"><b>$'>x</p>"), "title=\"$&quot;&gt;&lt;b&gt;$\"");
}

#[test]
fn what_was_held_back_makes_no_link_or_style() {
    let fence = "```\nred;position:fixed\n```\n\n";
    let mut attempts = vec![
        "<a style='color:$;position:fixed;$'>x</a>".to_owned(),
        format!("<div style='color:\n\n{fence}<div>'>x</div>"),
    ];
    let marks =
        [("&#xFDD0;", "&#xFDD1;"), ("&#64976", "&#064977;"), ("&#X00fdd0;", "&#xfdd1"), ("\u{FDD0}", "\u{FDD1}")];
    for (open, close) in marks {
        attempts.push(format!("{fence}<a href='java{open}{close}script:go()' style='color:{open}0{close}'>x</a>"));
        attempts.push(format!("{fence}<a href='da{open}9{close}ta:text/html,x'>{open}0{close}</a>"));
    }
    for attempt in attempts {
        for html in [prose(&attempt), bundle(json!({"text/html": attempt})), bundle(json!({"text/markdown": attempt}))]
        {
            assert!(!html.contains("href") && html.matches("<pre").count() <= 1, "{html}");
            assert!(!arcwright_lesson::regex!("style=\"[^\"]*fixed").is_match(&html), "{html}");
        }
    }
    assert_has(&prose("![The $x$ axis](https://example.org/a.png)"), "alt=\"The $x$ axis\"");
}

#[test]
fn a_formula_makes_no_link_or_style_of_the_authors() {
    let attempts = [
        r"\color{red;position:fixed}x",
        r"\def\c{red;position:fixed}\color{\c}x",
        r"\def\current@color{red;position:fixed}\left(x\right)",
        r"\colorbox{red;position:fixed}{x}",
        r"\htmlStyle{position:fixed}{x}",
        r"\url{javascript:fixed}",
        r"\includegraphics{fixed.png}",
        r#"\text{"><a href="fixed">}"#,
        r#"\begin{array}{c"fixed}x\end{array}"#,
    ];
    let in_tag = arcwright_lesson::regex!(r#"<(?:a|img) |<[^>]* (?:style|href|src|mathcolor)="[^"]*fixed"#);
    for tex in attempts {
        let html = prose(&format!("${tex}$"));
        assert!(!in_tag.is_match(&html), "{html}");
    }
}

#[test]
fn a_network_share_is_neither_looked_for_nor_left_for_the_browser() {
    let shares = [r"\\host\share\a", r"/\host/a", r"\\?\UNC\host\a", "%2F%2Fhost/a", " //host/a", "/&#9;/host/a"];
    for share in shares {
        let source = format!("<img src='{share}'><a href='{share}'>a</a><video src='{share}'></video>");
        let lesson = Lesson::new(notebook(&[md(&source)]));
        let html = Renderer::new(&lesson, &|path| panic!("{path} was looked for")).source(0);
        assert!(!html.contains("src=") && !html.contains("href="), "{html}");
    }
    for url in ["//host/a", "\" //host/a\"", r"\2f\2fhost/a"] {
        assert_eq!(prose(&format!("<div style='background:url({url})'>a</div>")), "<div>a</div>");
    }
    assert_has(&prose("<div style='background:url(https://example.org/a)'>a</div>"), "example.org");
    let html = prose("<img src='//example.org/a'><a href='//example.org/a'>a</a><audio src='//example.org/a'>");
    assert_eq!(html.matches("=\"https://example.org/a\"").count(), 3);
}

#[test]
fn streams_are_joined_and_overwritten_as_in_a_terminal() {
    let stream = |text| json!({"output_type": "stream", "name": "stdout", "text": text});
    assert_has(&outputs(json!([stream("10%\r"), stream("100%\r\n<done>\n")])), ">\n100%\n&lt;done&gt;</pre>");
    let long = outputs(json!([stream(&"é\n".repeat(200_000))]));
    assert!(long.len() < 201_000 && long.contains("kB are not shown"));
}

#[test]
fn tracebacks_keep_their_colours() {
    let html = outputs(
        json!([{"output_type": "error", "ename": "E", "evalue": "", "traceback": ["\u{1b}[0;31mKeyError\u{1b}[0m: 'é'"]}]),
    );
    assert_has(&html, "<span style=\"color:var(--ansi-1)\">KeyError</span>: &#39;é&#39;");
}

#[test]
fn the_richest_form_that_needs_no_script_is_shown() {
    assert_has(&bundle(json!({"text/html": "<b>x</b>", "text/plain": "x"})), "<b>x</b>");
    assert_has(&bundle(json!({"text/latex": "$\\displaystyle x^2$", "text/plain": "x**2"})), "katex");
    assert_has(&bundle(json!({"image/svg+xml": "<svg></svg>"})), "<img src=\"data:image/svg+xml;base64,");
    assert_has(&bundle(json!({"text/html": "<iframe></iframe>", "image/jpeg": "AAAA"})), "data:image/jpeg");
    let widget = bundle(json!({"application/vnd.jupyter.widget-view+json": {}, "text/plain": "IntSlider(value=0)"}));
    assert_has(&widget, "IntSlider(value=0)");
    assert_has(&widget, "needs Jupyter");
}

#[test]
fn what_is_nested_past_the_limit_gives_a_note() {
    for source in [">".repeat(50_000), "- ".repeat(5000) + "a", "<div>".repeat(50_000), "<div></i>".repeat(50_000)] {
        assert_has(&prose(&source), "nested more than 2000 levels");
    }
    assert_has(&bundle(json!({"text/html": "<b>".repeat(50_000)})), "nested more than 2000 levels");
    assert_has(&prose(&format!("{}deep", "<div>".repeat(1990))), "deep</div>");
    assert_has(&prose(&format!("<table>{}</table>", "<tr><td><b>a</b><br>".repeat(2500))), "<td><b>a</b>");
}

#[test]
fn a_formula_that_would_not_end_shows_why() {
    let circles = [
        r"$\renewcommand{\vec}[1]{\mathbf{\vec{#1}}}$ $\vec x$",
        r"$\def\a#1{\a{#1#1}}\a x$",
        r"$\def\a{{\b}}$ $\def\b{\frac{\a}{2}}$ $\a$",
    ];
    for source in circles {
        assert_has(&prose(source), "is defined in terms of itself");
    }
    assert!(!prose(r"$\let\old\vec\renewcommand{\vec}[1]{\old{#1}}$ $\vec x$").contains("math-error"));
    let nested = |depth| prose(&format!("${}x{}$", "{".repeat(depth), "}".repeat(depth)));
    assert_has(&nested(4000), "katex");
    assert_has(&nested(5000), "too long");
}

#[test]
fn commands_that_multiply_their_arguments_are_stopped() {
    let doublings: String = ('a'..='y').zip('b'..).map(|(a, b)| format!(r"\def\z{a}#1{{\z{b}{{#1#1#1}}}}")).collect();
    let deep = format!(r"\def\a#1{{{}#1{}}}{}x{}", "{".repeat(900), "}".repeat(900), r"\a{".repeat(90), "}".repeat(90));
    let wide = format!(r"\def\a{{{}}}{}", "x".repeat(8000), r"\a".repeat(900));
    let applied_to_itself = [r"\def\a#1#2{#1#1{#2#2}}\a\a x", r"\edef\a#1#2{#1#1{#2#2}}\a\a x"].map(String::from);
    for tex in applied_to_itself.into_iter().chain([doublings + r"\za x", deep, wide]) {
        assert_has(&prose(&format!("${tex}$")), "too long once its commands are expanded");
    }
    assert_has(&prose(&format!(r"$\def\a#1{{{}}}$", "#1".repeat(65))), "more than 64 times");

    let usual = r"$\newcommand{\norm}[1]{\left\|#1\right\|}\def\c{red}\def\arraystretch{1.5}\edef\two{2}\def\make#1{\def#1##1{##1##1}}$";
    let used =
        format!(r"$\make\twice\color{{\c}}\begin{{matrix}}\twice y^\two{}\end{{matrix}}$", r"\norm{x}".repeat(400));
    let html = prose(&format!("{usual} {used}"));
    assert!(!html.contains("math-error") && html.contains("color:red") && html.contains("<mn>2</mn>"));
    assert_eq!((html.matches("<mi>x</mi>").count(), html.matches("<mi>y</mi>").count()), (400, 2));
}

#[test]
fn a_formula_gives_the_same_html_every_time() {
    let source = r"$$\def\plus{+}\begin{matrix}\sqrt{x}\dots\plus\big(\cancel{y}\end{matrix}$$";
    let first = prose(source);
    assert_has(&first, "<mo>⋯</mo>");
    (0..10).for_each(|_| assert_eq!(prose(source), first));
}

#[test]
fn highlighting_python_keeps_every_character_of_code_that_does_not_parse() {
    let tags = arcwright_lesson::regex!("<[^>]*>");
    for source in
        ["%%time\n@cache\ndef f(é): return f'{é!r:>{w}}' # <b>", "x = ('open\n  \"\"\"é", "!ls <a\n$ ? 0x", "f'{"]
    {
        let html = arcwright_render::code(source, "python");
        assert_eq!(tags.replace_all(&html, ""), arcwright_render::escape(source));
    }
    assert_has(&arcwright_render::code("def f(): g()", "py"), "definition\">f</span>(): <span class=\"tok-call\">g");
}

#[test]
fn action_cards_are_the_first_list_after_their_marker() {
    let html = prose("`<!-- action-cards -->`\n\n- a\n\n<!-- action-cards -->\n- b\n  - c\n\ntext\n\n- d");
    let (before, rest) = html.split_once("<div class=\"action-cards\">").unwrap();
    let (cards, after) = rest.split_once("</div>").unwrap();
    assert!(before.contains("<li>a") && cards.contains("<li>c") && after.contains("<li>d") && !after.contains("<div"));
}

fn page(cells: &[arcwright_notebook::testing::Sketch]) -> Page {
    let (lesson, purpose) = (&Lesson::new(notebook(cells)), Purpose::Export(Mode::Paged));
    page_for(lesson, purpose)
}

fn page_for(lesson: &Lesson, purpose: Purpose) -> Page {
    let reader = Reader {
        lesson,
        name: "a",
        purpose,
        manual: None,
        find_image: &find_image,
        is_outside: &|_| false,
        find_page: &|_| None,
        course_links: None,
        assets: &[("reader.js.hash", "'sha256-own'")],
    };
    reader.page()
}

#[test]
fn a_page_that_runs_no_cell_allows_only_its_own_scripts() {
    let lesson = Lesson::new(notebook(&[md("Text")]));
    for purpose in [Purpose::Export(Mode::Autorun), Purpose::Preview { runs_scripts: false }] {
        let html = page_for(&lesson, purpose).html;
        let scripts = html.split_once("script-src").unwrap().1.split(';').next().unwrap();
        assert_eq!(scripts.trim(), "'sha256-own'");
        assert!(!html.contains("script-src-"));
    }
}

#[test]
fn a_repository_in_the_metadata_gives_only_links_to_the_web() {
    for (repository, wanted) in
        [("javascript:go()//", "a.md"), ("https://a\" b=\"", "https://a&quot; b=&quot;/blob/main/a.md")]
    {
        let mut notebook = notebook(&[md("[a](a.md)")]);
        notebook.set(&["metadata", "repo"], Some(&json!(repository)));
        let html = page_for(&Lesson::new(notebook), Purpose::Export(Mode::Basic)).html;
        assert_has(&html, &format!("<a href=\"{wanted}\""));
    }
}

#[test]
fn each_heading_has_an_id_of_its_own_and_links_are_compiled_to_them() {
    let Page { html, warnings } = page(&[
        md("[a](#What's-New?) [Введение](#) [The $x$ axis](#) [b](#old) [Gone](#) [Back to top](#) [Part 4: Was](#)"),
        md("## What's New?\n\n## What's New?\n\n## Введение\n\n## 🚀\n\n## Cell 1\n\n## The $x$ axis"),
        md("<a id='old'></a>"),
        md("## Gone").tagged("remove-cell"),
        md("### Part 4: Is"),
    ]);
    let main = html.split_once("<main>").unwrap().1;
    let all = |start: &str| main.split(start).skip(1).map(|it| it.split('"').next().unwrap()).collect::<Vec<_>>();
    assert_eq!(all("<h2 id=\""), ["whats-new", "whats-new-1", "введение", "section-4", "section-5", "the-x-axis"]);
    assert_eq!(all(" href=\"#"), ["whats-new", "введение", "the-x-axis", "cell-3", "top", "part-4-is"]);
    assert_eq!(
        arcwright_lesson::warning::texts(&warnings),
        ["Gone", "Part 4: Was"].map(|it| format!("cell 1: no heading matches the smart link “{it}”"))
    );
}

#[test]
fn text_that_leads_into_code_takes_up_to_three_cells_along() {
    let cells =
        [md("Try this:"), code("1"), code("2"), code("3"), code("4"), md("Done."), code("5"), md("## H"), md("x")];
    let html = page(&cells).html;
    let sizes: Vec<usize> = html.split("class=\"page\"").skip(1).map(|it| it.matches("id=\"cell-").count()).collect();
    assert_eq!(sizes, [4, 1, 1, 1, 2]);
}

#[test]
fn a_guide_keeps_its_line_breaks_but_not_those_of_wrapped_text() {
    let wrapped = "This sentence is long enough to have been wrapped by an editor, and it";
    let text =
        format!("`/new` makes one\n`/test` tries it\n\n{wrapped}\n**goes** on. {wrapped}\n**Fix:** {wrapped}\n→ end");
    let html = prose(&format!("<!-- action-cards -->\n- [a](#)\n\n{text}"));
    let starts: Vec<&str> = html.split("<br>\n").skip(1).map(|it| it.split([' ', ':']).next().unwrap()).collect();
    assert_eq!(starts, ["<code>/test</code>", "<strong>Fix", "→"]);
    assert!(!prose(&text).contains("<br>"));
}

#[test]
fn an_embedded_web_page_becomes_a_link() {
    let frame = "<iframe\n width=\"4\"\n src=\"https://example.org/embed/a?b=1&amp;c\"\n>No frames</iframe>";
    for html in [prose(frame), bundle(json!({"text/html": frame, "text/plain": "<IFrame>"}))] {
        assert_has(&html, "href=\"https://example.org/embed/a?b=1&amp;c\"");
        assert!(html.contains("at example.org</a>") && !html.contains("frame"), "{html}");
    }
}

#[test]
fn a_vector_of_r_stays_on_its_line() {
    assert_has(&bundle(json!({"text/html": "<ol class=list-inline><li>1</li></ol>"})), "<ol class=\"list-inline\">");
}

#[test]
fn the_title_is_the_opening_heading_or_else_the_only_one_of_its_rank() {
    assert_has(&page(&[md("# Tides"), md("# Moon")]).html, "<title>Tides<");
    assert_has(&page(&[md("#### Copyright"), md("# Tides")]).html, "<title>Tides<");
    assert_has(&page(&[md("## Setup"), md("# Tides"), md("# Moon")]).html, "<title>a<");
}
