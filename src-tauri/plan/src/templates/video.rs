//! Reads a video's address, and writes the cell that shows it.

use arcwright_lesson::marks::TO_DO;
use arcwright_lesson::regex;

use super::{plain_markdown, python_string};

pub(super) struct Video {
    page: String,
    /// `None` for a site whose player is not known. The cell then has the link alone.
    player: Option<String>,
}

impl Video {
    /// From a web address, or the id of a YouTube video.
    pub fn at(address: &str) -> Option<Self> {
        let address = address.trim();
        let youtube = regex!(
            r"^(?:(?:https?://)?(?:www\.|m\.)?(?:youtu\.be/|youtube(?:-nocookie)?\.com/(?:embed/|shorts/|live/|watch\?(?:\S*&)?v=))([A-Za-z0-9_-]{11})(?:[?&#/]\S*)?|([A-Za-z0-9_-]{11}))$"
        );
        if let Some(id) = youtube.captures(address).and_then(|it| it.get(1).or(it.get(2))).map(|it| it.as_str()) {
            let start = start_of(address);
            let with = |key: &str| start.map(|seconds| format!("{key}={seconds}")).unwrap_or_default();
            return Some(Self {
                page: format!("https://www.youtube.com/watch?v={id}{}", with("&t")),
                player: Some(format!("https://www.youtube-nocookie.com/embed/{id}{}", with("?start"))),
            });
        }
        let vimeo = regex!(r"^https?://(?:www\.)?vimeo\.com/([0-9]+)/?$").captures(address);
        let player = vimeo.map(|it| format!("https://player.vimeo.com/video/{}", &it[1]));
        regex!(r#"^https?://[^\s<>"\\]+$"#).is_match(address).then(|| Self { page: address.into(), player })
    }

    pub fn has_player(&self) -> bool {
        self.player.is_some()
    }
}

/// `t=90` or `t=1m30s`, in seconds.
fn start_of(address: &str) -> Option<u64> {
    let time = regex!(r"[?&#](?:t|start)=(?:([0-9]{1,3})h)?(?:([0-9]{1,4})m)?([0-9]{1,6})?").captures(address)?;
    let piece = |nth| time.get(nth).and_then(|it| it.as_str().parse::<u64>().ok()).unwrap_or(0);
    Some(piece(1) * 3600 + piece(2) * 60 + piece(3)).filter(|seconds| *seconds > 0)
}

/// The player is a plain frame, because IPython's `YouTubeVideo` fetches a thumbnail when the cell runs.
pub(super) fn source(address: &str, title: &str, context: &str) -> String {
    let video = Video::at(address);
    let mut lines = Vec::new();
    let heading = match &video {
        Some(video) => format!("**[{}](<{}>)**", plain_markdown(title), video.page),
        None => {
            lines.push(format!("# {TO_DO}: link to the video. {}", super::one_line(address)).trim_end().to_owned());
            format!("**{}**", plain_markdown(title))
        }
    };
    lines.push(format!("display(Markdown({}))", python_string(&heading)));
    lines.push(match context.trim() {
        "" => format!("# {TO_DO}: say why the video is worth watching here."),
        context => format!("display(Markdown({}))", python_string(&plain_markdown(context))),
    });
    let frame = |player: String| format!("display(IFrame({}, width=640, height=360))", python_string(&player));
    lines.extend(video.and_then(|it| it.player).map(frame));
    lines.join("\n")
}
