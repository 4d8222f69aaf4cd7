package pack

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

// readArchive checks a pack, and returns its files. They have the names that [Write] gave them, even if another tool has zipped them again.
func readArchive(r io.ReaderAt, size int64, limit uint64) ([]*zip.File, error) {
	archive, err := zip.NewReader(r, size)
	if errors.Is(err, zip.ErrFormat) {
		return nil, errors.New("it is not a zip file, or it has been cut short; get the pack again")
	}
	if err != nil {
		return nil, err
	}
	var files []*zip.File
	for _, file := range archive.File {
		file.Name = strings.TrimPrefix(strings.ReplaceAll(file.Name, `\`, "/"), "./") // as PowerShell and tar write them
		isFinderData := strings.HasPrefix(file.Name, "__MACOSX/")
		if file.Name != "" && !file.Mode().IsDir() && !isFinderData {
			files = append(files, file)
		}
	}
	if err := checkFiles(files, limit); err != nil {
		return nil, err
	}
	dropTopFolder(files)
	return files, nil
}

// dropTopFolder renames files that are all in one folder, as they are when someone zips an unpacked pack.
func dropTopFolder(files []*zip.File) {
	if len(files) == 0 {
		return
	}
	top, _, _ := strings.Cut(files[0].Name, "/")
	top += "/"
	if slices.ContainsFunc(files, func(file *zip.File) bool { return !strings.HasPrefix(file.Name, top) }) {
		return
	}
	for _, file := range files {
		file.Name = strings.TrimPrefix(file.Name, top)
	}
}

// isSafeName reports whether a name stays within a folder on every system.
func isSafeName(name string) bool {
	return fs.ValidPath(name) && filepath.IsLocal(name) && !strings.ContainsAny(name, "\\\x00")
}

// checkFiles goes by the sizes that the archive declares. Reading a file fails once it passes its own.
func checkFiles(files []*zip.File, limit uint64) error {
	const entryCost = 4096 // even an empty file or folder takes room on a disk
	var total float64
	for _, file := range files {
		if !isSafeName(file.Name) {
			return fmt.Errorf("its file %q would lie outside the folder, so nothing was unpacked", file.Name)
		}
		if !file.Mode().IsRegular() {
			return fmt.Errorf("its file %q is a link or a device, so nothing was unpacked", file.Name)
		}
		total += float64(file.UncompressedSize64) + entryCost*float64(max(1, strings.Count(file.Name, "/")-2))
	}
	if total > float64(limit) {
		return fmt.Errorf("it would unpack to %s, and the limit is %s; if you trust it, raise that with --max-size",
			humanize.IBytes(uint64(min(total, 1<<63))), humanize.IBytes(limit))
	}
	return nil
}

func manifestOf(files []*zip.File) (*manifest, error) {
	i := slices.IndexFunc(files, func(file *zip.File) bool { return file.Name == manifestName })
	if i < 0 {
		return nil, fmt.Errorf("it is not the pack of a study: it has no %s", manifestName)
	}
	file, err := files[i].Open()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", manifestName, err)
	}
	defer file.Close()
	return readManifest(file)
}
