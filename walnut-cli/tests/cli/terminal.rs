//! A pseudo-terminal with `walnut` in it: a test presses keys, and reads the screen.
//!
//! A test waits only for output, never for a time. So it passes on a machine of any speed.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, tcgetattr};

use crate::harness::{Folder, WALNUT, interrupt};

pub const PROMPT: &str = "[Walnut]$ ";

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);
const ERASE_LINE: &str = "\r\x1b[K";

pub struct Terminal {
    child: Child,
    /// Our end of the terminal.
    keyboard: File,
    /// What the program writes, as it arrives.
    screen: Receiver<Vec<u8>>,
    /// What has arrived, but has not been read past.
    unread: Vec<u8>,
}

impl Terminal {
    /// Starts `walnut`, and waits for its first prompt. The history is kept in `home` too.
    pub fn start(home: &Folder, arguments: &[&str]) -> Terminal {
        let keyboard = File::from(openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap());
        let device = open_other_end(&keyboard);
        let child = Command::new(WALNUT)
            .args(arguments)
            .current_dir(home.path())
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .env("XDG_STATE_HOME", home.path())
            .stdin(device.try_clone().unwrap())
            .stdout(device.try_clone().unwrap())
            .stderr(device)
            .spawn()
            .unwrap();
        let mut terminal = Terminal {
            child,
            screen: read_in_background(keyboard.try_clone().unwrap()),
            keyboard,
            unread: Vec::new(),
        };
        terminal.read_past(PROMPT);
        terminal
    }

    pub fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// A terminal turns Ctrl-C into a signal, unless its mode says to pass the key on. This one
    /// does not control the program, which would take unsafe code, so we send that signal for it.
    pub fn press_ctrl_c(&mut self) {
        if self.modes().contains(LocalModes::ISIG) {
            interrupt(&self.child);
        } else {
            self.press("\x03");
        }
    }

    /// Presses the keys and Enter, and waits until the line has been echoed.
    #[track_caller]
    pub fn enter(&mut self, keys: &str) {
        self.press(&format!("{keys}\n"));
        self.read_past("\n");
    }

    /// Enters a line, and returns what a person sees between it and the next prompt.
    #[track_caller]
    pub fn answer(&mut self, keys: &str) -> String {
        self.enter(keys);
        visible(&self.read_past(PROMPT))
    }

    /// Waits for `text`, and returns what came before it, escape sequences included.
    #[track_caller]
    pub fn read_past(&mut self, text: &str) -> String {
        loop {
            let mut windows = self.unread.windows(text.len());
            if let Some(start) = windows.position(|window| window == text.as_bytes()) {
                let before = String::from_utf8_lossy(&self.unread[..start]).replace("\r\n", "\n");
                self.unread.drain(..start + text.len());
                return before;
            }
            let Ok(bytes) = self.screen.recv_timeout(PATIENCE) else {
                let unread = String::from_utf8_lossy(&self.unread);
                panic!("no {text:?} after {unread:?}");
            };
            self.unread.extend(bytes);
        }
    }

    /// Waits for the program to end, which closes the screen.
    #[track_caller]
    pub fn exit_status(&mut self) -> Option<i32> {
        loop {
            match self.screen.recv_timeout(PATIENCE) {
                Ok(_) => {}
                Err(RecvTimeoutError::Disconnected) => return self.child.wait().unwrap().code(),
                Err(RecvTimeoutError::Timeout) => panic!("the program does not end"),
            }
        }
    }

    /// Whether the terminal gathers and echoes lines, as a shell expects to find it.
    pub fn is_in_ordinary_mode(&self) -> bool {
        self.modes().contains(LocalModes::ICANON | LocalModes::ECHO)
    }

    fn modes(&self) -> LocalModes {
        tcgetattr(&self.keyboard).unwrap().local_modes
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// What is left of `output` on a screen: no escape sequences, and nothing that was erased.
pub fn visible(output: &str) -> String {
    let mut text = String::new();
    for line in output.split_inclusive('\n') {
        let kept = line.rsplit(ERASE_LINE).next().unwrap();
        text += &anstream::adapter::strip_str(kept).to_string();
    }
    text.replace('\r', "")
}

/// The end of the terminal that the program gets.
fn open_other_end(keyboard: &File) -> File {
    grantpt(keyboard).unwrap();
    unlockpt(keyboard).unwrap();
    let name = ptsname(keyboard, Vec::new()).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    File::from(rustix::fs::open(name, flags, Mode::empty()).unwrap())
}

/// A read cannot be given a time limit, but a channel can.
fn read_in_background(mut source: File) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(length @ 1..) = source.read(&mut buffer) {
            let _ = sender.send(buffer[..length].to_vec());
        }
    });
    receiver
}
