//! The imports cell: what the lesson uses, and no more.

use arcwright_lesson::python::{Act, Code, StatementKind};
use arcwright_lesson::regex;
use arcwright_notebook::CellKind;
use rustc_hash::FxHashSet;

use super::piece::Piece;

pub(super) const ID: &str = "cell-imports";

/// For names that a lesson uses and does not define. The last word of each is the name.
const CUSTOMARY: [&str; 19] = [
    "import collections",
    "import html",
    "import itertools",
    "import json",
    "import math",
    "import random",
    "import re",
    "import time",
    "import ipywidgets as widgets",
    "import matplotlib.pyplot as plt",
    "import numpy as np",
    "import pandas as pd",
    "import plotly.express as px",
    "import plotly.graph_objects as go",
    "from IPython.display import HTML",
    "from IPython.display import IFrame",
    "from IPython.display import Markdown",
    "from IPython.display import display",
    "from matplotlib.animation import FuncAnimation",
];

/// The lesson's cells stay as written, so an import that one of them holds is repeated here, not moved.
pub(super) fn cell(set_up: &[String], body: &[Piece]) -> Piece {
    let own = set_up.join("\n");
    let cells = body.iter().filter(|it| it.kind == CellKind::Code).map(|it| it.source.as_str());
    let all: Vec<Code> = [own.as_str()].into_iter().chain(cells).filter_map(Code::read).collect();
    let (mut bound, mut used, mut lacking) = (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    for name in all.iter().flat_map(|it| &it.statements).flat_map(|it| &it.names) {
        let text = name.text.as_str();
        if name.act == Act::Bind {
            bound.insert(text);
        } else {
            used.insert(text);
            lacking.extend((!bound.contains(text)).then_some(text));
        }
    }
    let is_lacking = |line: &&str| line.rsplit(' ').next().is_some_and(|name| lacking.contains(name));
    let mut lines: Vec<&str> = CUSTOMARY.into_iter().filter(is_lacking).collect();

    // After an install, a new file or a change to the path, an import may not work any earlier.
    let prepares = regex!(r"(?m)^\s*[%!]|sys\.path|os\.(?:environ|chdir)|subprocess|\.py\b");
    let is_safe = body.iter().all(|it| it.kind != CellKind::Code || !prepares.is_match(&it.source));
    for code in all.iter().skip(1).filter(|_| is_safe) {
        let imports = code.statements.iter().filter(|it| it.kind == StatementKind::Import);
        let needed = imports.filter(|it| it.names.iter().any(|name| used.contains(name.text.as_str())));
        lines.extend(needed.map(|it| &code.text[it.range.clone()]));
    }
    let source = lines.into_iter().fold(own.clone(), with_statement);
    Piece { id: ID.into(), ..Piece::code("", source) }
}

/// All of `own`, and the imports of `planned` that it lacks.
pub(super) fn joined(own: &str, planned: &str) -> String {
    let Some(code) = Code::read(planned) else { return own.into() };
    code.statements.iter().map(|it| &code.text[it.range.clone()]).fold(own.into(), with_statement)
}

fn with_statement(source: String, statement: &str) -> String {
    if format!("\n{source}\n").contains(&format!("\n{statement}\n")) {
        source
    } else {
        format!("{}\n{statement}", source.trim_end()).trim_start_matches('\n').into()
    }
}
