package format_test

import (
	"archive/zip"
	"fmt"
	"strings"
	"testing"

	"github.com/cutwork-dev/cutwork/framework/format"
)

// sparse returns a matrix of size 3 as save_npz writes it. Each byte of major, minor and values is a number.
func sparse(t *testing.T, layout, major, minor, values string) string {
	t.Helper()
	list := func(data string) string { return array("|i1", "False", fmt.Sprint(len(data), ","), data) }
	majorName, minorName := "indptr", "indices"
	if layout == "coo" {
		majorName, minorName = "row", "col"
	}
	var content strings.Builder
	archive := zip.NewWriter(&content)
	for name, member := range map[string]string{
		"format":  array("|S3", "False", "", layout),
		"shape":   list("\x03\x03"),
		majorName: list(major),
		minorName: list(minor),
		"data":    list(values),
	} {
		w, err := archive.Create(name + ".npy")
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(w, member)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func TestSparseMatricesOfSciPy(t *testing.T) {
	const (
		minor, values = "\x00\x02\x01", "\x05\xfd\x07"
		// The objective at 1 0 0, 1 0 1 and 0 1 1.
		intact  = "5 2 7"
		damaged = "f: the sparse matrix is damaged"
	)
	for _, c := range []struct{ layout, major, minor, want string }{
		{"csr", "\x00\x02\x02\x03", minor, intact},
		{"csc", "\x00\x02\x02\x03", minor, intact},
		{"coo", "\x00\x00\x02", minor, intact},
		{"csr", "\x00\x02\x01\x03", minor, damaged},
		{"csr", "\x01\x02\x02\x03", minor, damaged},
		{"csr", "\x00\x02\x03", minor, damaged},
		{"coo", "\x00\x00\x02", "\x00\x03\x01", damaged},
		{"coo", "\x00\x00\x02", "\x00\x02", damaged},
		{"dia", "", "", `f: the sparse matrix has the layout "dia"`},
	} {
		in, err := format.Read(strings.NewReader(sparse(t, c.layout, c.major, c.minor, values)), "f", asQUBO)
		got := fmt.Sprint(err)
		if err == nil {
			at := func(sides ...int) string { return in.Decode(in.Encode(sides)).Objective.String() }
			got = at(1, 0, 0) + " " + at(1, 0, 1) + " " + at(0, 1, 1)
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%q: got %s", c, got)
		}
	}
}
