//! A display of its own with the sandbox on it, and a hand to work it.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use curveyard::formats::{Scene, read_scene};
use tempfile::TempDir;

pub const FILE: &str = "scene.curves.json";
/// Only a hang takes this long; tests wait for what they expect and not for the clock.
const PATIENCE: Duration = Duration::from_secs(90);

/// A process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Asked politely, Xvfb removes its socket. The sandbox doesn't catch this, so
        // it dies on the spot.
        Command::new("kill")
            .arg(self.0.id().to_string())
            .status()
            .ok();
        self.0.wait().ok();
    }
}

pub struct Desk {
    sandbox: Option<Running>,
    _server: Running,
    display: String,
    folder: TempDir,
}

impl Desk {
    /// A display, and a folder with `scene` in it.
    pub fn new(scene: &str) -> Self {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        std::fs::write(folder.path().join(FILE), scene).expect("the scene is written");
        let arguments = [
            "-displayfd",
            "1",
            "-screen",
            "0",
            "1280x720x24",
            "-nolisten",
            "tcp",
            "-noreset",
        ];
        let server = Command::new("Xvfb")
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Running(server.expect("Xvfb is installed"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().expect("it is piped"))
            .read_line(&mut number)
            .expect("Xvfb names its display");
        Self {
            sandbox: None,
            _server: server,
            display: format!(":{}", number.trim()),
            folder,
        }
    }

    /// The same, with the sandbox open on the scene.
    pub fn open(scene: &str) -> Self {
        let mut desk = Self::new(scene);
        desk.start();
        desk
    }

    pub fn start(&mut self) {
        self.launch(self.command());
    }

    /// Starts a program that shows the editor, in place of the last one.
    pub fn launch(&mut self, mut command: Command) {
        self.sandbox = None;
        self.wait_until("the last window is gone", || self.window().is_empty());
        self.sandbox = Some(Running(command.spawn().expect("the binary starts")));
        self.wait_until("the panels are drawn", || {
            self.pixel(1200, 680) != self.pixel(100, 620)
        });
        self.send(&format!("windowfocus --sync {}", self.window()));
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn file(&self) -> PathBuf {
        self.folder().join(FILE)
    }

    /// The binary, set to open the scene on this display.
    pub fn command(&self) -> Command {
        let mut command = self.command_for(env!("CARGO_BIN_EXE_curveyard").as_ref());
        command.arg(FILE);
        command
    }

    /// A program, set to run in the folder and on this display.
    pub fn command_for(&self, program: &Path) -> Command {
        // A shell's background job ignores Ctrl+C, and its children would inherit that.
        let mut command = Command::new("env");
        command
            .arg("--default-signal=INT")
            .arg(program)
            .current_dir(self.folder())
            .env("DISPLAY", &self.display)
            .env("RUST_LOG", "error");
        for variable in ["XDG_RUNTIME_DIR", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
            command.env(variable, self.folder());
        }
        command
    }

    fn run(&self, program: &str, arguments: &str) -> String {
        let output = Command::new(program)
            .args(arguments.split(' '))
            .env("DISPLAY", &self.display)
            .output();
        String::from_utf8_lossy(&output.expect("the tool is installed").stdout)
            .trim()
            .into()
    }

    pub fn window(&self) -> String {
        self.run("xdotool", "search --name Curveyard")
    }

    /// Whether the sandbox goes a second without using the processor.
    pub fn is_asleep(&self) -> bool {
        let before = self.ticks_used();
        self.send("sleep 1");
        self.ticks_used() == before
    }

    fn ticks_used(&self) -> u64 {
        let id = self.sandbox.as_ref().expect("the sandbox runs").0.id();
        let status =
            std::fs::read_to_string(format!("/proc/{id}/stat")).expect("the process has a status");
        status
            .split(' ')
            .skip(13)
            .take(2)
            .filter_map(|ticks| ticks.parse::<u64>().ok())
            .sum()
    }

    /// Sends what the terminal's Ctrl+C does.
    pub fn interrupt(&self) {
        let sandbox = self.sandbox.as_ref().expect("it is running");
        self.run("kill", &format!("-INT {}", sandbox.0.id()));
    }

    pub fn title(&self) -> String {
        self.run("xdotool", &format!("getwindowname {}", self.window()))
    }

    pub fn pixel(&self, x: i32, y: i32) -> String {
        self.run(
            "import",
            &format!("-window root -crop 1x1+{x}+{y} -depth 8 -format %[hex:p{{0,0}}] info:"),
        )
    }

    /// A hash of the pixels in a box like `20x10+0+0`.
    pub fn pixels(&self, area: &str) -> String {
        self.run(
            "import",
            &format!("-window root -crop {area} -depth 8 -format %# info:"),
        )
    }

    /// Sends xdotool commands, and pauses about as long as a hand would.
    pub fn send(&self, commands: &str) {
        self.run("xdotool", &format!("{commands} sleep 0.3"));
    }

    pub fn click(&self, x: i32, y: i32) {
        self.send(&format!("mousemove {x} {y} sleep 0.2 click 1"));
    }

    pub fn drag(&self, (x, y): (i32, i32), to: (i32, i32)) {
        let (half_x, half_y) = (x.midpoint(to.0), y.midpoint(to.1));
        self.send(&format!(
            "mousemove {x} {y} mousedown 1 sleep 0.1 mousemove {half_x} {half_y} sleep 0.1"
        ));
        self.send(&format!("mousemove {} {} mouseup 1", to.0, to.1));
    }

    /// Presses Ctrl+S, and reads what was written.
    pub fn save(&self) -> Scene {
        let written = || self.file().metadata().and_then(|file| file.modified()).ok();
        let before = written();
        self.send("key ctrl+s");
        self.wait_until("the file is saved", || written() != before);
        read_scene(self.file()).expect("the saved file reads").scene
    }

    pub fn wait_until(&self, what: &str, done: impl Fn() -> bool) {
        let start = Instant::now();
        while !done() {
            assert!(start.elapsed() < PATIENCE, "gave up waiting until {what}");
            std::thread::sleep(Duration::from_millis(100));
        }
    }
}
