package link

import (
	"debug/buildinfo"
	"fmt"
	"io"
	"os"

	"github.com/cutwork-dev/cutwork/framework/format"
)

// checkReplaceable refuses a file that cannot be from an earlier build, such as a plugin's source.
func checkReplaceable(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		if _, err := buildinfo.ReadFile(path); err != nil {
			return fmt.Errorf("%s exists and is not a Go program; name another file", path)
		}
	}
	return nil
}

// install copies a program so that the target is at any moment the old one or the whole new one.
func install(program, target string) error {
	from, err := os.Open(program)
	if err != nil {
		return err
	}
	defer from.Close()
	return format.WriteFile(target, func(w io.Writer) error {
		if _, err := io.Copy(w, from); err != nil {
			return err
		}
		return makeExecutable(w)
	})
}

// makeExecutable lets whoever may read a regular file run it. It leaves any other writer alone.
func makeExecutable(w io.Writer) error {
	file, isFile := w.(*os.File)
	if !isFile {
		return nil
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return err
	}
	readers := info.Mode() & 0o444
	return file.Chmod(info.Mode() | readers>>2)
}
