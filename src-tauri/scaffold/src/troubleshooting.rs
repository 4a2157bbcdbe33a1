//! Callouts for what stops a reader cold: each with the exact error and the exact fix, at the cell where it strikes.

use arcwright_lesson::python::Code;
use arcwright_lesson::text::{fill, shorten};
use arcwright_lesson::{Lesson, Warning, WarningCode, marks, regex};
use arcwright_notebook::CellKind;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::syntax::{self, CallSite};
use crate::{Applied, Candidate, Spec, code_span, insert};

#[derive(Clone, Debug, Default, Serialize, Deserialize, TS)]
#[serde(default, deny_unknown_fields)]
pub struct TroubleshootingSpec {
    /// The cell where it strikes.
    pub after: usize,
    pub error: String,
    /// "while downloading the data"
    pub when: String,
    /// In Markdown, and following on from a comma.
    pub fix: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Download,
    Gpu,
    Numeric,
    Version,
    Path,
}

pub(crate) struct Risk {
    pub kind: Kind,
    pub cell: usize,
    /// The code that shows it.
    pub sign: String,
    spec: TroubleshootingSpec,
}

impl TroubleshootingSpec {
    /// For the cell of this number, with its saved error if it has one.
    pub(crate) fn at(lesson: &Lesson, number: usize) -> Self {
        let Some((name, message)) = number.checked_sub(1).and_then(|index| lesson.cells().get(index)?.stored_error())
        else {
            return Self { after: number, ..Self::default() };
        };
        let fix = regex!(r"^No module named '(\w+)").captures(&message).map(|found| {
            let renamed = [
                ("sklearn", "scikit-learn"),
                ("cv2", "opencv-python"),
                ("PIL", "pillow"),
                ("yaml", "pyyaml"),
                ("bs4", "beautifulsoup4"),
            ];
            let package =
                renamed.iter().find(|(module, _)| *module == &found[1]).map_or(&found[1], |(_, package)| package);
            format!("run `%pip install {package}` in a cell, then restart the kernel.")
        });
        let first_line = message.lines().next().unwrap_or_default();
        Self {
            after: number,
            error: format!("{name}: {first_line}").trim_end_matches([':', ' ']).into(),
            when: String::new(),
            fix: fix.unwrap_or_default(),
        }
    }

    pub(crate) fn apply(&self, lesson: &Lesson) -> Applied {
        let (mut notebook, error) = (lesson.notebook().clone(), code_span(self.error.trim()));
        let when = format!(" {}", self.when.trim());
        let text = fill(
            include_str!("../templates/callout.md"),
            &[("error", &error), ("when", when.trim_end()), ("fix", self.fix.trim())],
        )
        .replace('\n', "\n> ");
        let is_same = |cell: &usize| {
            let source = lesson.cells()[*cell].source();
            source == text || (source.contains(&error) && (self.after..self.after + 4).contains(cell))
        };
        if let Some(cell) = lesson.scaffolds().callouts.iter().map(|callout| callout.cell).find(is_same) {
            return Applied {
                remarks: vec![
                    Warning::new(WarningCode::AlreadyThere, format!("cell {} already has this callout", cell + 1))
                        .about_cell(cell),
                ],
                ..Applied::new(notebook, cell)
            };
        }
        let cell = insert(&mut notebook, self.after, CellKind::Markdown, &text);
        Applied::new(notebook, cell)
    }
}

/// A callout for the error that is saved in a cell. Where the fix is not known, it is a to-do.
pub fn from_error(lesson: &Lesson, cell: usize) -> Result<Spec, String> {
    let mut spec = TroubleshootingSpec::at(lesson, cell + 1);
    if spec.fix.is_empty() {
        spec.fix = format!("{}: give the exact command or code that mends it.", marks::TO_DO);
    }
    if spec.error.is_empty() {
        Err("this cell has no error in its output".into())
    } else {
        Ok(Spec::Troubleshooting(spec))
    }
}

impl Risk {
    /// Whether the lesson has a callout for it: at its cell or, for a GPU, anywhere.
    pub fn is_covered(&self, lesson: &Lesson) -> bool {
        lesson.scaffolds().callouts.iter().any(|callout| {
            let text = lesson.cells()[callout.cell].source();
            let topic = match self.kind {
                Kind::Download => regex!(r"(?i)ssl|download|proxy|connect|url|http|network|wget|curl"),
                Kind::Gpu => regex!(r"(?i)cuda|gpu|device|memory"),
                Kind::Numeric => regex!(r"(?i)float|round|isclose|precision|assert"),
                Kind::Version => regex!(r"(?i)version|install|upgrade"),
                Kind::Path => regex!(r"(?i)path|file|folder|director"),
            };
            topic.is_match(text)
                && (self.kind == Kind::Gpu || callout.subject == Some(self.cell) || callout.cell + 1 == self.cell)
        })
    }
}

/// Every download, and the first sign of each other kind.
pub(crate) fn risks(lesson: &Lesson) -> Vec<Risk> {
    let mut all: Vec<Risk> = Vec::new();
    for (cell, code) in lesson.all_code() {
        let calls = syntax::calls(code);
        let found = [
            (Kind::Download, download(code, &calls)),
            (Kind::Gpu, gpu(code, &calls)),
            (Kind::Numeric, numeric(code)),
            (Kind::Version, version(&calls)),
            (Kind::Path, path(&calls)),
        ];
        for (kind, (sign, [error, when, fix])) in found.into_iter().filter_map(|(kind, found)| Some((kind, found?))) {
            if kind == Kind::Download || !all.iter().any(|other| other.kind == kind) {
                all.push(Risk {
                    kind,
                    cell,
                    sign: shorten(&sign, 70),
                    spec: TroubleshootingSpec { after: cell + 1, error, when, fix },
                });
            }
        }
    }
    all
}

pub(crate) fn candidates(lesson: &Lesson) -> Vec<Candidate> {
    let risks = risks(lesson);
    // Advice that is given once need not be given again.
    let is_first = |risk: &&Risk| {
        risks.iter().find(|other| other.spec.error == risk.spec.error).is_some_and(|first| first.cell == risk.cell)
    };
    let candidate = |risk: &Risk| {
        let (id, title) = match risk.kind {
            Kind::Download => ("download", "The download may fail"),
            Kind::Gpu => ("gpu", "The reader's device may differ"),
            Kind::Numeric => ("numeric", "Floating point may differ"),
            Kind::Version => ("version", "It needs a recent version"),
            Kind::Path => ("path", "The path is of one machine"),
        };
        let (id, evidence) = (format!("troubleshooting-{id}"), format!("the cell has {}", code_span(&risk.sign)));
        Candidate {
            id,
            cell: risk.cell + 1,
            title: title.into(),
            evidence,
            spec: Spec::Troubleshooting(risk.spec.clone()),
        }
    };
    risks.iter().filter(is_first).filter(|risk| !risk.is_covered(lesson)).map(candidate).collect()
}

/// The code that shows a risk; then the error, when it comes, and the fix.
type Found = Option<(String, [String; 3])>;

fn advice(sign: &str, error: &str, when: &str, fix: &str) -> Found {
    Some((sign.into(), [error, when, fix].map(String::from)))
}

fn download(code: &Code, calls: &[CallSite]) -> Found {
    if let Some(found) = regex!(r"(?m)^\s*!\s*wget\b.*").find(&code.text) {
        return advice(
            found.as_str(),
            "wget: command not found",
            "on macOS or Windows",
            "fetch the same address with `!curl -L -O` instead.",
        );
    }
    let is_fetch = |call: &&CallSite| {
        ["urlretrieve", "urlopen", "load_dataset", "from_pretrained", "hf_hub_download", "get_file", "untar_data"]
            .contains(&call.name())
            || ["requests.get", "httpx.get", "nltk.download", "wget.download"].contains(&call.callee.as_str())
            || call.has("download", "True")
            || call.name().starts_with("download_")
            || (call.name().starts_with("read_") && call.strings.iter().any(|it| it.starts_with("http")))
    };
    let call = calls.iter().filter(|call| !call.is_deferred).find(is_fetch)?;
    // These read certifi's certificates by themselves, while `urllib` has to be pointed at them.
    let uses_certifi =
        regex!(r"^(?:requests\.|httpx\.|(?:datasets\.)?load_dataset$)|from_pretrained$|hf_hub_download$");
    let fix = if uses_certifi.is_match(&call.callee) {
        "Python could not check the site's certificate. Run `%pip install --upgrade certifi`, restart the kernel, and try again."
    } else {
        "Python could not check the site's certificate. Run `%pip install --upgrade certifi`, then \
        `import certifi, os; os.environ[\"SSL_CERT_FILE\"] = certifi.where()`, and try again."
    };
    advice(&call.callee, "SSL: CERTIFICATE_VERIFY_FAILED", "while downloading", fix)
}

fn gpu(code: &Code, calls: &[CallSite]) -> Found {
    let names_cuda = |call: &&CallSite| {
        call.name() == "cuda"
            || call.strings.iter().any(|it| it.starts_with("cuda"))
            || call.has("device", "\"cuda\"")
            || call.has("device", "'cuda'")
    };
    if let Some(call) =
        calls.iter().filter(|call| !call.is_deferred).find(names_cuda).filter(|_| !code.text.contains("is_available"))
    {
        let fix = "this machine has no NVIDIA GPU that PyTorch can use. Set `device = \"cpu\"`, and write `.to(device)` wherever the code names CUDA.";
        return advice(&code.text[call.range.clone()], "AssertionError: Torch not compiled with CUDA enabled", "", fix);
    }
    let call = calls.iter().find(|call| call.callee.ends_with("cuda.is_available") && code.text.contains("device"))?;
    let fix = "a tensor was left behind on the CPU. Move the model and each input with `.to(device)`.";
    advice(
        &code.text[call.range.clone()],
        "RuntimeError: Expected all tensors to be on the same device",
        "further on",
        fix,
    )
}

fn numeric(code: &Code) -> Found {
    let found = regex!(r"(?m)^\s*assert [^#\n]*== *-?[0-9]+\.[0-9]*[1-46-9]\b")
        .find(&code.text)
        .filter(|it| !it.as_str().contains("round("))?;
    let fix =
        "the last digits of a float can differ between machines. Compare with `math.isclose(a, b)` rather than `==`.";
    advice(found.as_str(), "AssertionError", "although your number looks right", fix)
}

fn version(calls: &[CallSite]) -> Found {
    let upgrade = |package: &str, version: &str| {
        format!(
            "your {package} is older than {version}. Run `%pip install --upgrade \"{package}>={version}\"`, then restart the kernel."
        )
    };
    calls.iter().find_map(|call| {
        let (error, fix) = match call.name() {
            "compile" if call.callee == "torch.compile" => {
                ("module 'torch' has no attribute 'compile'", upgrade("torch", "2.0"))
            }
            "scaled_dot_product_attention" if call.callee.contains('.') => {
                ("has no attribute 'scaled_dot_product_attention'", upgrade("torch", "2.0"))
            }
            "trapezoid" if call.callee.starts_with("np.") => {
                ("module 'numpy' has no attribute 'trapezoid'", upgrade("numpy", "2.0"))
            }
            "use" if call.strings.iter().any(|it| it.starts_with("seaborn-v0_8")) => {
                ("not found in the style library", upgrade("matplotlib", "3.6"))
            }
            _ => return None,
        };
        advice(&call.callee, error, "", &fix)
    })
}

fn path(calls: &[CallSite]) -> Found {
    let is_local = |path: &&String| {
        regex!(r"^(?:/(?:home|Users|content|kaggle|mnt)/|[A-Z]:[\\/])|\w\\\w+\.\w{2,4}$").is_match(path)
    };
    let reads = calls
        .iter()
        .filter(|call| call.name() == "open" || call.name().starts_with("read") || call.name().starts_with("load"));
    let path = reads.flat_map(|call| &call.strings).find(is_local)?;
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    let fix = format!(
        "that path is not on your machine. Put the file beside the notebook, and change the path to {}.",
        code_span(&format!("\"{name}\""))
    );
    advice(path, "FileNotFoundError: [Errno 2] No such file or directory", "", &fix)
}
