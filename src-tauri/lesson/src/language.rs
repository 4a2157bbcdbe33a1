use arcwright_notebook::Notebook;

/// The language of the code cells, as its kernel names it, in lower case.
#[derive(Clone, Debug, PartialEq)]
pub struct Language(String);

impl Language {
    /// Python, unless the metadata says otherwise.
    pub fn of(notebook: &Notebook) -> Self {
        let metadata = notebook.metadata();
        let declared = [&metadata["kernelspec"]["language"], &metadata["language_info"]["name"], &metadata["language"]];
        let declared = declared.into_iter().filter_map(|name| name.as_str()).find(|name| !name.is_empty());
        let by_kernel = || match metadata["kernelspec"]["name"].as_str()?.split('-').next()? {
            "ir" => Some("r"),
            "deno" => Some("typescript"),
            name @ ("julia" | "javascript" | "bash" | "octave") => Some(name),
            _ => None,
        };
        let name = declared.or_else(by_kernel).unwrap_or("python").to_lowercase();
        Self(if name.starts_with("python") || name.starts_with("ipython") { "python".into() } else { name })
    }

    pub fn name(&self) -> &str {
        &self.0
    }

    pub fn is_python(&self) -> bool {
        self.0 == "python"
    }
}
