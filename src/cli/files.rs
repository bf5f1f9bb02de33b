//! Writes files whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, Result};

fn failure(path: &Path, error: &io::Error) -> Error {
    Error::input(format!("cannot write the file: {}", error.kind())).at(path.display())
}

/// The regular file behind any links; `None` for a pipe or a device, which is written in place.
fn resolve(path: &Path) -> io::Result<Option<PathBuf>> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(found) if !found.is_file() => Ok(None),
        Ok(_) => path.canonicalize().map(Some),
        Err(_) => {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let name = path.file_name().ok_or(io::ErrorKind::InvalidFilename)?;
            Ok(Some(folder.unwrap_or(Path::new(".")).canonicalize()?.join(name)))
        }
    }
}

fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    builder.prefix(".errconst").tempfile_in(target.parent().unwrap_or(Path::new(".")))
}

pub(super) fn check_targets<'a>(inputs: &[&Path], outputs: impl Iterator<Item = &'a Path>) -> Result<()> {
    let mut taken: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    for path in outputs {
        let Some(target) = resolve(path).map_err(|error| failure(path, &error))? else { continue };
        if taken.contains(&target) {
            return Err(
                Error::input("this output would replace an input or another output").at(path.display())
            );
        }
        draft_beside(&target).map_err(|error| failure(path, &error))?;
        taken.push(target);
    }
    Ok(())
}

pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let attempt = || {
        let Some(target) = resolve(path)? else { return fs::write(path, bytes) };
        let mut draft = draft_beside(&target)?;
        if let Ok(old) = fs::metadata(&target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.write_all(bytes)?;
        draft.persist(target).map(drop).map_err(|failed| failed.error)
    };
    attempt().map_err(|error| failure(path, &error))
}
