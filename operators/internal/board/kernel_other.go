//go:build !amd64 && !arm64

package board

var nativeKernels map[string]Kernel
