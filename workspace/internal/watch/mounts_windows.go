package watch

import (
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sys/windows"

	"findls/internal/paths"
)

// list gives a mount for each folder. Another drive inside a
// folder is reached by a link, and so is among the folders itself.
func (*Mounts) list(folders []string) (all []Mount) {
	for _, folder := range folders {
		// An outer folder's watch stands for this folder too, but does not cross into another volume.
		isAboveItsVolume := func(outer string) bool {
			return outer != folder && paths.Within(outer, folder) && volumeOf(outer) != volumeOf(folder)
		}
		switch {
		case isRemote(folder):
			all = append(all, Mount{Path: folder, Type: "network", IsSilent: true})
		case slices.ContainsFunc(folders, isAboveItsVolume):
			all = append(all, Mount{Path: folder, Type: "a volume mounted in a folder", IsSilent: true})
		default:
			all = append(all, Mount{Path: folder, Type: "local"})
		}
	}
	return all
}

// isRemote reports whether a folder is on a share, as WSL's files are too. A share may raise events, but promises none.
func isRemote(folder string) bool {
	drive, err := windows.UTF16PtrFromString(filepath.VolumeName(folder) + `\`)
	return strings.HasPrefix(folder, "//") || err == nil && windows.GetDriveType(drive) == windows.DRIVE_REMOTE
}

// volumeOf returns the serial number of a folder's volume, or 0.
func volumeOf(folder string) uint32 {
	var info windows.ByHandleFileInformation
	if handle, err := paths.OpenHandle(folder, 0, 0); err == nil {
		_ = windows.GetFileInformationByHandle(handle, &info)
		_ = windows.CloseHandle(handle)
	}
	return info.VolumeSerialNumber
}
