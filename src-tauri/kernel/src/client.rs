//! One running kernel, and the messages to and from it.

use std::collections::VecDeque;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, LazyLock, Mutex};
use std::time::{Duration, Instant};

use arcwright_log::OrLog;
use jupyter_protocol::{
    ConnectionInfo, InterruptRequest, JupyterMessage, JupyterMessageContent, KernelInfoRequest, ShutdownRequest,
    Transport,
};
use jupyter_zmq_client::{self as zmq, Connection, DealerSendConnection, RawMessage};
use serde_json::Value;
use tokio::runtime::Runtime;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use zeromq::SocketRecv;

use crate::process::Process;
use crate::{KernelError, Launcher, Setup};

static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| {
    tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .enable_all()
        .build()
        .expect("a thread for the sockets")
});

/// Julia compiles for this long on its first start.
const TIME_TO_START: Duration = Duration::from_secs(120);
const TIME_TO_SHUT_DOWN: Duration = Duration::from_secs(2);
pub(crate) const TICK: Duration = Duration::from_millis(10);
const LOG_LINES: usize = 12;

/// Its content is kept as JSON, so that an output is stored as the kernel sent it.
#[derive(Debug)]
pub(crate) struct Message {
    pub kind: String,
    /// The id of the request that it answers.
    pub parent: String,
    pub content: Value,
}

#[derive(Clone, Copy)]
pub(crate) enum Channel {
    Shell,
    Control,
    Stdin,
}

/// Dropping it ends the kernel at once, with all that the kernel started.
pub struct Kernel {
    /// By [`Channel`].
    senders: [DealerSendConnection; 3],
    incoming: mpsc::Receiver<Message>,
    _readers: JoinSet<()>,
    interrupts_by_message: bool,
    host: Host,
}

/// The kernel's process, and the last lines that it printed.
struct Host {
    process: Process,
    log: Arc<Mutex<VecDeque<String>>>,
    _folder: tempfile::TempDir,
}

impl Host {
    fn spawn(launcher: &Launcher, folder: &Path) -> std::io::Result<(Self, ConnectionInfo)> {
        let listeners = [(); 5].map(|()| TcpListener::bind((Ipv4Addr::LOCALHOST, 0)));
        let ports = listeners
            .into_iter()
            .collect::<Result<Vec<_>, _>>()?
            .iter()
            .map(|it| it.local_addr().map(|it| it.port()))
            .collect::<Result<Vec<_>, _>>()?;
        let connection = ConnectionInfo {
            ip: Ipv4Addr::LOCALHOST.to_string(),
            transport: Transport::TCP,
            shell_port: ports[0],
            iopub_port: ports[1],
            stdin_port: ports[2],
            control_port: ports[3],
            hb_port: ports[4],
            key: uuid::Uuid::new_v4().to_string(),
            signature_scheme: "hmac-sha256".into(),
            kernel_name: None,
        };
        // Whoever reads the key can run code, so the file is for its owner alone, as a temporary file is.
        let scratch = tempfile::Builder::new().prefix("arcwright-kernel-").tempdir()?;
        let (file, path) = tempfile::Builder::new().suffix(".json").tempfile_in(&scratch)?.keep()?;
        serde_json::to_writer(file, &connection)?;

        let mut command = Command::new(&launcher.program);
        command.args(launcher.arguments.iter().map(|it| it.replace("{connection_file}", &path.to_string_lossy())));
        command.current_dir(folder).envs(launcher.environment());
        command.envs(cfg!(unix).then(|| ("JPY_PARENT_PID", std::process::id().to_string())));
        let log = Arc::new(Mutex::new(VecDeque::new()));
        let written = log.clone();
        let process = Process::spawn(command, Some(scratch.path()), move |line| {
            if let Ok(mut log) = written.lock() {
                log.push_back(line[..line.floor_char_boundary(400)].to_owned());
                if log.len() > LOG_LINES {
                    log.pop_front();
                }
            }
        })?;
        Ok((Self { process, log, _folder: scratch }, connection))
    }

    /// How the process ended, if it has, with its last words.
    fn obituary(&mut self) -> Option<(String, String)> {
        let status = self.process.exit_status()?;
        // They are read on another thread.
        std::thread::sleep(5 * TICK);
        let log = self.log.lock().map(|log| Vec::from_iter(log.iter().cloned()).join("\n")).unwrap_or_default();
        Some((status.to_string(), log))
    }

    /// An error if there is no point in waiting any longer for the kernel to be ready.
    fn check_start(
        &mut self,
        launcher: &Launcher,
        since: Instant,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<(), KernelError> {
        let failed = |why: String| Err(KernelError::Start { kernel: launcher.label.clone(), why });
        match self.obituary() {
            Some((_, log))
                if log.contains("No module named ipykernel") || log.contains("No module named 'ipykernel") =>
            {
                Err(KernelError::NoIpykernel {
                    python: launcher.program.display().to_string(),
                    command: Setup::install_command(launcher),
                })
            }
            Some((status, log)) => failed(format!("it ended ({status})\n{log}").trim_end().into()),
            None if is_stopped() => Err(KernelError::Stopped),
            None if since.elapsed() > TIME_TO_START => {
                failed(format!("it did not answer in {} seconds", TIME_TO_START.as_secs()))
            }
            None => Ok(()),
        }
    }
}

impl Kernel {
    /// Starts it in `folder`, and waits until it is ready or `is_stopped` says not to.
    pub fn start(launcher: &Launcher, folder: &Path, is_stopped: &dyn Fn() -> bool) -> Result<Self, KernelError> {
        let failed = |why: String| KernelError::Start { kernel: launcher.label.clone(), why };
        let since = Instant::now();
        let (mut host, connection) = Host::spawn(launcher, folder)
            .map_err(|error| failed(format!("{}: {error}", launcher.program.display())))?;
        // The sockets would retry by themselves, but with pauses that grow to seconds.
        for port in [connection.shell_port, connection.stdin_port, connection.control_port, connection.iopub_port] {
            while TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_err() {
                host.check_start(launcher, since, is_stopped)?;
                std::thread::sleep(TICK);
            }
        }
        let connected = RUNTIME.block_on(async { tokio::time::timeout(TIME_TO_START / 4, connect(&connection)).await });
        let (senders, incoming, readers) =
            connected.map_err(|error| failed(error.to_string()))?.map_err(|error| failed(error.to_string()))?;
        let mut kernel =
            Self { senders, incoming, _readers: readers, interrupts_by_message: launcher.interrupts_by_message, host };

        // A subscription takes a moment, and what is published before it is lost. So ask until the answer is seen there.
        let mut asked: Option<Instant> = None;
        loop {
            kernel.host.check_start(launcher, since, is_stopped)?;
            if asked.is_none_or(|asked| asked.elapsed() > 25 * TICK) {
                kernel.send(Channel::Shell, KernelInfoRequest {});
                asked = Some(Instant::now());
            }
            if kernel
                .receive(TICK)
                .is_some_and(|message| message.kind == "status" && message.content["execution_state"] == "idle")
            {
                return Ok(kernel);
            }
        }
    }

    /// Returns the request's id. A kernel that has gone is noticed by its process, not here.
    pub(crate) fn send(&mut self, channel: Channel, content: impl Into<JupyterMessageContent>) -> String {
        let message = JupyterMessage::new(content, None);
        let id = message.header.msg_id.clone();
        let sending =
            async { tokio::time::timeout(TIME_TO_SHUT_DOWN, self.senders[channel as usize].send(message)).await };
        if let Some(sent) = RUNTIME.block_on(sending).or_log("reach a kernel in time") {
            sent.or_log("send a request to a kernel");
        }
        id
    }

    pub(crate) fn receive(&mut self, patience: Duration) -> Option<Message> {
        self.incoming.try_recv().ok().or_else(|| {
            let deadline = Instant::now() + patience;
            let message =
                RUNTIME.block_on(async { tokio::time::timeout(patience, self.incoming.recv()).await.ok().flatten() });
            // Closed sockets answer at once, and the caller must not spin on them.
            std::thread::sleep(if message.is_none() {
                deadline.saturating_duration_since(Instant::now())
            } else {
                Duration::ZERO
            });
            message
        })
    }

    pub(crate) fn interrupt(&mut self) {
        if self.interrupts_by_message || !self.host.process.interrupt() {
            self.send(Channel::Control, InterruptRequest {});
        }
    }

    /// How its process ended, if it has.
    pub fn death(&mut self) -> Option<String> {
        self.host.obituary().map(|(status, _)| status)
    }

    /// Gives it a moment to close its files first.
    pub fn shut_down(mut self) {
        self.send(Channel::Control, ShutdownRequest { restart: false });
        let since = Instant::now();
        while self.host.process.exit_status().is_none() && since.elapsed() < TIME_TO_SHUT_DOWN {
            std::thread::sleep(TICK);
        }
    }
}

async fn connect(
    connection: &ConnectionInfo,
) -> zmq::Result<([DealerSendConnection; 3], mpsc::Receiver<Message>, JoinSet<()>)> {
    let session = uuid::Uuid::new_v4().to_string();
    // The kernel sends a request for input to whoever has the identity that asked it to run.
    let identity = zmq::peer_identity_for_session(&session)?;
    let iopub = zmq::create_client_iopub_connection(connection, "", &session).await?;
    let (shell, shell_replies) =
        zmq::create_client_shell_connection_with_identity(connection, &session, identity.clone()).await?.split();
    let (stdin, input_requests) =
        zmq::create_client_stdin_connection_with_identity(connection, &session, identity).await?.split();
    let (control, control_replies) = zmq::create_client_control_connection(connection, &session).await?.split();

    let (sender, incoming) = mpsc::channel(1024);
    let mut readers = JoinSet::new();
    readers.spawn(read(iopub, sender.clone()));
    for replies in [shell_replies, input_requests, control_replies] {
        readers.spawn(read(replies, sender.clone()));
    }
    Ok(([shell, control, stdin], incoming, readers))
}

async fn read(mut connection: Connection<impl SocketRecv>, sender: mpsc::Sender<Message>) {
    while let Ok(frames) = connection.socket.recv().await {
        // A message with a wrong signature is dropped.
        let raw = RawMessage::from_multipart(frames, &connection.mac).or_log("read a kernel's message");
        let Some(RawMessage { jparts, .. }) = raw else { continue };
        let part =
            |index: usize| arcwright_notebook::parse_json(&String::from_utf8_lossy(&jparts[index])).unwrap_or_default();
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let message = Message { kind: text(&part(0)["msg_type"]), parent: text(&part(1)["msg_id"]), content: part(3) };
        if sender.send(message).await.is_err() {
            return;
        }
    }
}
