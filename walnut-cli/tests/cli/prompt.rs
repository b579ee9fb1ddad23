//! The prompt, driven through a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, tcgetattr};

use crate::{WALNUT, folder};

const PROMPT: &str = "[Walnut]$ ";
/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    unread: String,
    _home: tempfile::TempDir,
}

impl Terminal {
    /// Starts `walnut`, and waits for its first prompt.
    fn start(arguments: &[&str]) -> Terminal {
        let keyboard = File::from(openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap());
        grantpt(&keyboard)
            .and_then(|()| unlockpt(&keyboard))
            .unwrap();
        let device = ptsname(&keyboard, Vec::new()).unwrap();
        let open = || {
            File::options()
                .read(true)
                .write(true)
                .open(std::ffi::OsStr::from_bytes(device.as_bytes()))
        };
        let home = folder();
        let mut command = Command::new(WALNUT);
        command.args(arguments).current_dir(home.path());
        command
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .env("XDG_STATE_HOME", home.path());
        command
            .stdin(open().unwrap())
            .stdout(open().unwrap())
            .stderr(open().unwrap());
        let (sender, screen) = channel();
        let mut output = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut block = [0; 4096];
            while let Ok(length @ 1..) = output.read(&mut block) {
                let _ = sender.send(block[..length].to_vec());
            }
        });
        let child = command.spawn().unwrap();
        let mut terminal = Terminal {
            child,
            keyboard,
            screen,
            unread: String::new(),
            _home: home,
        };
        terminal.read_past(PROMPT);
        terminal
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Returns what comes before `text`.
    fn read_past(&mut self, text: &str) -> String {
        while !self.unread.contains(text) {
            let block = self.screen.recv_timeout(PATIENCE);
            let block = block.unwrap_or_else(|_| panic!("no {text:?} after {:?}", self.unread));
            self.unread += &String::from_utf8_lossy(&block).replace('\r', "");
        }
        let all = std::mem::take(&mut self.unread);
        let (before, after) = all.split_once(text).unwrap();
        self.unread = after.to_string();
        before.to_string()
    }

    /// Sends a line as a notebook does, and returns what is printed between its echo and the next prompt.
    fn answer(&mut self, line: &str) -> String {
        self.press(&format!("{line}\n"));
        self.read_past("\n");
        self.read_past(PROMPT)
    }

    fn status(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

const AS_JAVA: [&str; 3] = ["-Xmx1g", "-jar", "walnut.jar"];

#[test]
fn a_notebook_survives_a_missing_quote_and_a_long_line() {
    let mut notebook = Terminal::start(&AS_JAVA);
    assert!(
        notebook
            .answer("eval \"1=1;")
            .starts_with("error: this quote is never closed")
    );
    assert_eq!(notebook.answer("eval \"1=2\";"), "FALSE\n");
    assert_eq!(
        notebook.answer(&format!("eval \"{}1=2\";", "1=1 & ".repeat(3000))),
        "FALSE\n"
    );
    assert_eq!(notebook.answer("eval \"1=∀\x7f1\";"), "TRUE\n");
    notebook.press("\x04");
    assert_eq!(notebook.status(), Some(0));
    assert!(
        tcgetattr(&notebook.keyboard)
            .unwrap()
            .local_modes
            .contains(LocalModes::ICANON)
    );
}

#[test]
fn help_and_exit_need_no_semicolon() {
    for arguments in [&AS_JAVA[..], &[]] {
        let mut terminal = Terminal::start(arguments);
        terminal.press("help star\n");
        terminal.read_past("star NAME AUTOMATON;");
        terminal.read_past(PROMPT);
        terminal.press("exit\n");
        assert_eq!(terminal.status(), Some(0));
    }
}
