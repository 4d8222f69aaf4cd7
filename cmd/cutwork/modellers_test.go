//go:build integration

package main

import (
	"path/filepath"
	"testing"
)

// The script has PuLP, GLPK, networkx and NumPy write files and read ours, with CBC and brute force as the truth.
func TestFilesOfRealTools(t *testing.T) {
	script, _ := filepath.Abs(filepath.Join("testdata", "modellers.py"))
	t.Log(string(shell(t, t.TempDir(), "/usr/bin/python3 '"+script+"'")))
}
