// Package pack puts a study into one zip file, and checks that another person can repeat it from there.
// docs/studies.md describes what the file holds.
package pack

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/report"
)

// The parts of a pack.
const (
	manifestName    = "pack.json"
	resultsFolder   = "results"
	storedStudy     = resultsFolder + "/study.json"
	instancesFolder = "instances"
	pipelinesFolder = "pipelines"
	pluginsFolder   = "plugins"
)

// Options say how to pack.
type Options struct {
	// FileName and Version go into the README.
	FileName, Version string
	// WithoutInstances leaves out the instances' files. Their fingerprints stay.
	WithoutInstances bool
	// Warn is told of whatever the pack lacks. It may be nil.
	Warn func(warning string)
}

// packer is the state of one [Write].
type packer struct {
	Options
	ctx    context.Context
	from   *study.Folder
	status *study.Status
	// study is a copy whose paths are relative to the pack's results.
	study study.Study

	archive   *zip.Writer
	added     map[string]bool
	checksums map[string]string
	lacks     []string
}

// Write writes the pack of a study, with the runs that a scan of its folder has found.
func Write(ctx context.Context, w io.Writer, f *study.Folder, status *study.Status, options Options) error {
	if len(status.Runs) == 0 {
		return fmt.Errorf("%s holds no run yet", f.Path)
	}
	p := &packer{
		Options:   options,
		ctx:       ctx,
		from:      f,
		status:    status,
		study:     *f.Study,
		archive:   zip.NewWriter(w),
		added:     map[string]bool{},
		checksums: map[string]string{},
	}
	p.study.Instances = slices.Clone(p.study.Instances)
	p.study.Variants = slices.Clone(p.study.Variants)
	if missing := len(status.Pending); missing > 0 {
		p.lack("%d of the study's runs, which are missing, failed or damaged", missing)
	}
	for _, add := range []func() error{p.addInstances, p.addPlugins, p.addSolvers, p.addResults, p.addStudyFile, p.addReadme} {
		if err := add(); err != nil {
			return err
		}
	}
	content, err := json.Marshal(manifest{Schema: schema, Version: p.Version, Checksums: p.checksums})
	return cmp.Or(err, p.add(manifestName, content), p.archive.Close())
}

func (p *packer) lack(format string, args ...any) {
	p.lacks = append(p.lacks, fmt.Sprintf(format, args...))
	if p.Warn != nil {
		p.Warn("the pack lacks " + fmt.Sprintf(format, args...))
	}
}

func (p *packer) create(name string, mode fs.FileMode) (io.Writer, error) {
	switch {
	case p.ctx.Err() != nil:
		return nil, context.Cause(p.ctx)
	case p.added[name]:
		return nil, fmt.Errorf("the pack would hold two files called %s; rename one", name)
	case !isSafeName(name):
		return nil, fmt.Errorf("a pack cannot hold a file called %q; rename it", name)
	}
	p.added[name] = true
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()}
	header.SetMode(mode)
	return p.archive.CreateHeader(header)
}

func (p *packer) add(name string, content []byte) error {
	mode := fs.FileMode(0o644)
	if isScript(content) {
		mode = 0o755
	}
	w, err := p.create(name, mode)
	if err == nil {
		_, err = w.Write(content)
	}
	return err
}

// addDefinition adds a file that says what the study is.
func (p *packer) addDefinition(name string, content []byte) error {
	p.checksums[name] = checksum(content)
	return p.add(name, content)
}

func isScript(content []byte) bool { return len(content) > 1 && string(content[:2]) == "#!" }

func (p *packer) addFile(name, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	w, err := p.create(name, 0o644|info.Mode()&0o111)
	if err == nil {
		_, err = io.Copy(w, file)
	}
	return err
}

func instancePath(in study.Instance) string { return path.Join(instancesFolder, in.Name) }

func (p *packer) addInstances() error {
	for i, in := range p.study.Instances {
		if in.Generator != nil {
			continue
		}
		p.study.Instances[i].Path = "../" + instancePath(in)
		if p.WithoutInstances {
			continue
		}
		if _, err := in.Load(); err != nil {
			return fmt.Errorf("%w; say where the instances are with --instances, or leave them out with --no-instances", err)
		}
		if err := p.addFile(instancePath(in), in.Path); err != nil {
			return err
		}
	}
	return nil
}

func (p *packer) addPlugins() error {
	for _, plugin := range p.study.Plugins() {
		files, err := p.from.Source(plugin)
		if errors.Is(err, fs.ErrNotExist) {
			p.lack("%s", missingSource(plugin.Name))
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(files)) {
			err = cmp.Or(err, p.add(path.Join(pluginsFolder, plugin.Name, name), files[name]))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func missingSource(plugin string) string {
	if plugin == "caller" { // stands for the operators of a calling program
		return "the operators that a Python program passed to the study; move them into a plugin, and run the study with that"
	}
	return fmt.Sprintf("the source of the plugin %q, which the study's folder does not hold; running the study again stores it, if it can be found", plugin)
}

// addSolvers adds the files that each outside solver's command names, at the same paths from the study file.
func (p *packer) addSolvers() error {
	origins := map[string]string{}
	for i, v := range p.study.Variants {
		if v.Command == nil {
			continue
		}
		if !v.Command.IsUnchanged() {
			p.lack("the program of %q as it made the runs, since that or a file that it names has changed or gone", v.Name)
		}
		p.study.Variants[i].Command = &study.Command{Args: v.Command.Args, Folder: "..", Hash: v.Command.Hash}
		for _, arg := range v.Command.Args {
			file := arg
			if !filepath.IsAbs(arg) {
				file = filepath.Join(v.Command.Folder, arg)
			}
			name := path.Clean(filepath.ToSlash(arg))
			switch info, err := os.Stat(file); {
			case err != nil || !info.Mode().IsRegular() || origins[name] == file:
			case !filepath.IsLocal(arg):
				p.lack("%s, which %q needs, since that is not within the study file's folder", arg, v.Name)
			default:
				origins[name] = file
				if err := p.addFile(name, file); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// addResults adds the runs that the study uses, its bounds, and a fresh report of them.
func (p *packer) addResults() error {
	scratch, err := os.MkdirTemp("", "cutwork-pack-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	results, err := study.Create(scratch, &p.study)
	if err != nil {
		return err
	}
	if _, err := report.WriteStudy(results, &study.Status{Runs: p.status.Runs}); err != nil {
		return err
	}
	if err := results.CopyBounds(p.from); err != nil {
		return err
	}
	err = fs.WalkDir(os.DirFS(scratch), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		file := filepath.Join(scratch, name)
		if name = path.Join(resultsFolder, name); name != storedStudy {
			return p.addFile(name, file)
		}
		content, err := os.ReadFile(file)
		return cmp.Or(err, p.addDefinition(name, content))
	})
	inPack := study.Folder{Path: resultsFolder}
	for _, key := range slices.Sorted(maps.Keys(p.status.Runs)) {
		if err == nil {
			err = p.addFile(filepath.ToSlash(inPack.RunPath(key)), p.from.RunPath(key))
		}
	}
	return err
}
