//go:build integration

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestTutorialsWork runs the console blocks of each page as one shell script, in an
// empty folder outside the checkout, and compares what it prints with the output blocks.
func TestTutorialsWork(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	for _, path := range pages {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		blocks := map[string][]string{}
		for _, block := range codeBlock.FindAllStringSubmatch(string(page), -1) {
			blocks[block[1]] = append(blocks[block[1]], block[2])
		}
		if blocks["console"] == nil {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			printed := shell(t, t.TempDir(), strings.Join(blocks["console"], ""))
			for _, shown := range blocks["output"] {
				wantPrinted(t, string(printed), shown)
			}
		})
	}
}

// shell runs a script in a folder, with $CHECKOUT set, and returns its standard output.
func shell(t *testing.T, folder, script string) []byte {
	t.Helper()
	root, _ := filepath.Abs(checkout)
	var log bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "sh", "-exc", script)
	cmd.Dir, cmd.Env, cmd.Stderr = folder, append(os.Environ(), "CHECKOUT="+root), &log
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s%s", err, output, &log)
	}
	return output
}
