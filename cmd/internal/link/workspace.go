package link

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"

	"golang.org/x/mod/modfile"

	"github.com/cutwork-dev/cutwork/cmd/internal/checkout"
	"github.com/cutwork-dev/cutwork/internal/group"
)

// workspace is a temporary module that joins cutwork's with those of some plugins.
type workspace struct {
	plugins []plugin
	files   map[string][]byte // its own
	overlay map[string][]byte // what Go should see in place of other files, by their paths
	main    string            // the package to build
}

const overlayFile = "overlay.json"

func goBuild(ctx context.Context, spec Spec, w workspace, log io.Writer) error {
	if _, err := exec.LookPath("go"); err != nil {
		return errors.New("building needs Go, and there is no go on the PATH")
	}
	source, err := checkout.Find(spec.Checkout)
	if err != nil {
		return err
	}
	if err := checkReplaceable(spec.Out); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "cutwork-build-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if err := w.write(scratch, source); err != nil {
		return err
	}

	program := filepath.Join(scratch, "program")
	args := []string{"build", "-mod=readonly", "-buildvcs=false", "-overlay", overlayFile, "-o", program}
	if spec.Debug {
		args = append(args, "-gcflags=all=-N -l")
	}
	build := exec.CommandContext(ctx, "go", append(args, w.main)...)
	build.Dir = scratch
	build.Env = append(build.Environ(), "GOWORK="+filepath.Join(scratch, "go.work"), "GOTMPDIR="+scratch, "TMPDIR="+scratch)
	build.Stdout, build.Stderr = log, log
	// Go neither stops its compilers nor removes its files when it is killed.
	_, endGroup, err := group.Prepare(build, scratch)
	if err != nil {
		return err
	}
	defer endGroup()
	if err := build.Run(); err != nil {
		return fmt.Errorf("go build failed, for the reasons above (%w)", err)
	}
	return install(program, spec.Out)
}

func (w workspace) write(folder, source string) error {
	files := map[string][]byte{"go.mod": []byte("module cutwork-with-plugins\n")}
	maps.Copy(files, w.files)
	standIns := map[string]string{}
	for path, content := range w.overlay {
		name := fmt.Sprintf("overlay-%d.txt", len(standIns))
		standIns[path] = filepath.Join(folder, name)
		files[name] = content
	}

	work, workErr := workspaceOf(source, w.plugins)
	overlay, overlayErr := json.Marshal(map[string]any{"Replace": standIns})
	files["go.work"] = work
	files[overlayFile] = overlay

	err := errors.Join(workErr, overlayErr)
	for name, content := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), content, 0o600))
	}
	return err
}

// workspaceOf returns a go.work. In a workspace, each plugin keeps its own requirements and replacements.
func workspaceOf(source string, plugins []plugin) ([]byte, error) {
	own, err := checkout.ReadModule(source)
	if err != nil {
		return nil, err
	}
	language := own.Go.Version
	work := &modfile.WorkFile{Syntax: &modfile.FileSyntax{}}
	err = errors.Join(work.AddUse(".", ""), work.AddUse(source, ""))
	for _, p := range plugins {
		if p.module.Go != nil && version.Compare("go"+p.module.Go.Version, "go"+language) > 0 {
			language = p.module.Go.Version
		}
		if p.module.Module.Mod.Path != checkout.Module {
			err = errors.Join(err, work.AddUse(p.root, ""))
		}
		// This overrides the checkout that the plugin names, which may be another or be gone.
		for _, required := range p.module.Require {
			if required.Mod.Path == checkout.Module {
				err = errors.Join(err, work.AddReplace(checkout.Module, required.Mod.Version, source, ""))
			}
		}
	}
	err = errors.Join(err, work.AddGoStmt(language))
	return modfile.Format(work.Syntax), err
}
