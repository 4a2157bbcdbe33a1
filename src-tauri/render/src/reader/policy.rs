//! The content security policy in a page's head, which holds even if something gets past the sanitiser.
//!
//! Our scripts are named by their hashes, so no other inline script runs, and neither does a `javascript:` link.

/// Formulas and an author's HTML have style attributes.
const STYLES: &str = "style-src 'unsafe-inline'; font-src data:";
/// Every local image is in the page. Without `'self'`, no style can name a file or a network share.
const IMAGES: &str = "img-src data: blob: https: http:";
/// A cell is run by evaluating it. It may import modules, and make elements with handlers such as `onclick`.
const CELLS: &str = "'unsafe-eval' data: https:";
const HANDLERS: &str = "script-src-attr 'unsafe-inline'";

#[derive(Clone, Copy)]
pub(super) enum Policy {
    Export,
    /// The page has JavaScript cells, which may load whatever any web page may.
    ExportWithCells,
    Preview,
    /// The author has allowed the notebook's JavaScript cells.
    PreviewWithCells,
}

impl Policy {
    pub fn allowing(self, script_hashes: &[&str]) -> String {
        let scripts = format!("script-src {}", script_hashes.join(" "));
        let directives = match self {
            // Audio and video stay files beside the page. Plotly fetches its maps, and draws them in a worker.
            Self::Export => format!(
                "default-src 'none'; {scripts}; {STYLES}; {IMAGES}; media-src 'self' data: https: http:; \
                 connect-src data: blob: https: http:; worker-src blob:; form-action 'none'"
            ),
            Self::ExportWithCells => format!(
                "default-src * data: blob:; {scripts} {CELLS} http: blob: 'self'; {HANDLERS}; \
                 style-src * data: blob: 'unsafe-inline'; object-src 'none'"
            ),
            Self::Preview => format!(
                "default-src 'none'; {scripts}; {STYLES}; {IMAGES}; media-src data: blob: https:; form-action 'none'"
            ),
            Self::PreviewWithCells => format!(
                "default-src 'none'; {scripts} {CELLS}; {HANDLERS}; {STYLES}; {IMAGES}; media-src data: blob: https:; \
                 connect-src data: blob: https:; form-action 'none'"
            ),
        };
        format!("{directives}; base-uri 'none'")
    }
}
