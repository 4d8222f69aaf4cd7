package pack

import (
	"archive/zip"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/cutwork-dev/cutwork/framework/format"
	"github.com/cutwork-dev/cutwork/framework/study"
)

// What [Unpack] writes into a reproduction's folder.
const (
	unpackedFolder = "pack"
	partialFolder  = "pack.partial"
	hashName       = "pack.sha256"
)

// Pack is a pack that has been unpacked.
type Pack struct {
	// Path is the absolute path of its files.
	Path string
	// Results holds its study and its runs.
	Results *study.Folder

	hash     [sha256.Size]byte
	manifest *manifest
}

// Unpack unpacks a zip file into the subfolder "pack" of a reproduction's folder, which must be new, empty, or one
// that the same file was unpacked into. It writes nothing elsewhere, and no more than limit bytes.
// A limit of 0 stands for 256 MiB and 100 times the size of the file.
func Unpack(ctx context.Context, zipPath, folder string, limit uint64) (*Pack, error) {
	file, err := os.Open(zipPath)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a folder; name the pack's zip file, or zip the folder if it is an unpacked one", zipPath)
	}
	hash := sha256.New()
	size, err := io.Copy(hash, file)
	if err != nil {
		return nil, err
	}
	files, err := readArchive(file, size, cmp.Or(limit, 256<<20+100*uint64(size)))
	if err != nil {
		return nil, &format.Error{File: zipPath, Err: err}
	}

	p := &Pack{hash: [sha256.Size]byte(hash.Sum(nil))}
	p.manifest, err = manifestOf(files)
	if err != nil {
		return nil, &format.Error{File: zipPath, Err: err}
	}
	p.Path, err = filepath.Abs(filepath.Join(folder, unpackedFolder))
	if err != nil {
		return nil, err
	}
	if err := p.claim(folder); err != nil {
		return nil, err
	}
	if _, err := os.Stat(p.Path); err != nil {
		if err := extract(ctx, files, filepath.Join(folder, partialFolder), p.Path); err != nil {
			return nil, cmp.Or(context.Cause(ctx), error(&format.Error{File: zipPath, Err: err}))
		}
	}
	return p, p.open()
}

// claim marks a folder as this pack's. Runs that were there already would pass for repeats.
func (p *Pack) claim(folder string) error {
	mark := fmt.Sprintf("%x\n", p.hash)
	path := filepath.Join(folder, hashName)
	if present, _ := os.ReadFile(path); string(present) == mark {
		return nil
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".cutwork-") { // the temporary file of [format.WriteFile] is all that a killed claim leaves
			return fmt.Errorf("%s is not empty, and holds no reproduction of this pack; name a new folder", folder)
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	return format.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, mark)
		return err
	})
}

// extract goes through a temporary folder, so that the target is whole or absent.
func extract(ctx context.Context, files []*zip.File, temporary, target string) error {
	if err := cmp.Or(os.RemoveAll(temporary), os.Mkdir(temporary, 0o777)); err != nil {
		return err
	}
	defer os.RemoveAll(temporary)
	root, err := os.OpenRoot(temporary)
	if err != nil {
		return err
	}
	for _, file := range files {
		if err == nil {
			err = cmp.Or(ctx.Err(), extractFile(root, file))
		}
	}
	if err := cmp.Or(err, root.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, target)
}

func extractFile(root *os.Root, file *zip.File) error {
	if err := root.MkdirAll(path.Dir(file.Name), 0o777); err != nil {
		return err
	}
	content, err := file.Open()
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	defer content.Close()
	out, err := root.OpenFile(file.Name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666|file.Mode()&0o111)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, content)
	if err := cmp.Or(err, out.Close()); err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	return nil
}

// open reads the study, and refuses one that points outside the pack.
func (p *Pack) open() (err error) {
	p.Results, err = study.Open(filepath.Join(p.Path, resultsFolder))
	if err != nil {
		return err
	}
	var paths []string
	for _, in := range p.Results.Study.Instances {
		if in.Generator == nil {
			paths = append(paths, in.Path)
		}
	}
	for _, v := range p.Results.Study.Variants {
		if v.Command != nil {
			paths = append(paths, v.Command.Folder)
		}
	}
	for _, plugin := range p.Results.Study.Plugins() {
		paths = append(paths, p.PluginFolder(plugin.Name))
	}
	for _, path := range paths {
		if within, err := filepath.Rel(p.Path, path); err != nil || !filepath.IsLocal(within) {
			return fmt.Errorf("the pack's study names %q, which is outside the pack", path)
		}
	}
	return nil
}

// PluginFolder returns where the source of a plugin is, if the pack has it.
func (p *Pack) PluginFolder(name string) string { return filepath.Join(p.Path, pluginsFolder, name) }
