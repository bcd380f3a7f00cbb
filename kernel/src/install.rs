//! `igs install`: writes the kernelspec where Jupyter looks for it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use serde_json::Value;

use crate::failed_to;

const KERNELSPEC: &str = include_str!("../assets/kernel.json");
const LOGOS: [(&str, &[u8]); 3] = [
    ("logo-32x32.png", include_bytes!("../assets/logo-32x32.png")),
    ("logo-64x64.png", include_bytes!("../assets/logo-64x64.png")),
    ("logo-svg.svg", include_bytes!("../assets/logo-svg.svg")),
];

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Location {
    /// For the current user (the default)
    #[arg(long)]
    user: bool,
    /// For the active Python environment
    #[arg(long)]
    sys_prefix: bool,
    /// Under DIR/share/jupyter
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,
}

pub fn install(location: &Location) -> io::Result<()> {
    let data = match &location.prefix {
        Some(prefix) => prefix.join("share/jupyter"),
        None if location.sys_prefix => python_prefix()?.join("share/jupyter"),
        None => user_data()?,
    };
    let folder = data.join("kernels/igs");
    write_kernelspec(&folder).map_err(|error| failed_to(format!("write to {}", folder.display()), error))?;
    println!("Installed the igs kernel in {}", folder.display());
    Ok(())
}

fn write_kernelspec(folder: &Path) -> io::Result<()> {
    let mut spec: Value = serde_json::from_str(KERNELSPEC)?;
    spec["argv"][0] = serde_json::to_value(env::current_exe()?)?;
    fs::create_dir_all(folder)?;
    fs::write(folder.join("kernel.json"), format!("{spec:#}\n"))?;
    LOGOS.iter().try_for_each(|(name, bytes)| fs::write(folder.join(name), bytes))
}

fn path_in(variable: &str) -> Option<PathBuf> {
    env::var_os(variable).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// The folder that `jupyter --data-dir` prints.
fn user_data() -> io::Result<PathBuf> {
    let by_platform = || {
        if cfg!(target_os = "macos") {
            return Some(env::home_dir()?.join("Library/Jupyter"));
        }
        let base = path_in("XDG_DATA_HOME").or_else(|| Some(env::home_dir()?.join(".local/share")))?;
        Some(base.join("jupyter"))
    };
    path_in("JUPYTER_DATA_DIR").or_else(by_platform).ok_or_else(|| failed_to("find a home folder", "use --prefix DIR"))
}

fn python_prefix() -> io::Result<PathBuf> {
    let ask = |python| {
        let reply = Command::new(python)
            .args(["-c", "import sys; print(sys.prefix)"])
            .output()
            .ok()
            .filter(|reply| reply.status.success())?;
        Some(String::from_utf8(reply.stdout).ok()?.trim_end().into())
    };
    path_in("VIRTUAL_ENV")
        .or_else(|| ["python3", "python"].into_iter().find_map(ask))
        .ok_or_else(|| failed_to("find Python for --sys-prefix", "use --prefix DIR"))
}
