// Package report turns the runs of a study, or one run, into a self-contained
// page, with its tables and figures as files for a paper.
package report

import (
	"io"

	"github.com/cutwork-dev/cutwork/framework/result"
	"github.com/cutwork-dev/cutwork/framework/study"
	"github.com/cutwork-dev/cutwork/framework/study/internal/pages"
)

// WriteStudy writes report.html, runs.csv, traces.csv, tables/ and figures/ into a study's
// folder, from the runs that a scan found. It returns the main findings and then the caveats.
func WriteStudy(f *study.Folder, status *study.Status) (sentences []string, err error) {
	return pages.WriteStudy(f, status)
}

// WriteRun writes the page of a single run. Without a trace, the record gives no curves.
func WriteRun(w io.Writer, record *result.Record) error { return pages.WriteRun(w, record) }
