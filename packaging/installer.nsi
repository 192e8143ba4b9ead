; A per-user installer. build_windows.py defines PROGRAM, REMOVALS, TARGET, VERSION, KILOBYTES
; and COMPRESSOR.
!ifdef NSIS_WIN32_MAKENSIS
  Unicode true  ; NSIS for Windows has only 32-bit stubs
!else
  Target amd64-unicode
!endif
SetCompressor ${COMPRESSOR}
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh

!define NAME "Nesting Workbench"
!define CLASSES "Software\Classes"
!define PROJECT_TYPE "NestingWorkbench.Project"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\NestingWorkbench"
!define OPEN_COMMAND '"$INSTDIR\nestgui.exe" "%1"'

Name "${NAME}"
OutFile "${TARGET}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!define MUI_ICON "${PROGRAM}/workbench.ico"
!define MUI_UNICON "${PROGRAM}/workbench.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\nestgui.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Japanese

LangString Running ${LANG_ENGLISH} "${NAME} is running, or its folder is read-only. Close it, and try again."
LangString Running ${LANG_JAPANESE} "${NAME} が実行中か、フォルダーが読み取り専用です。終了してから再試行してください。"
LangString ProjectType ${LANG_ENGLISH} "Nesting project"
LangString ProjectType ${LANG_JAPANESE} "ネスティングプロジェクト"

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed FILE
  ${DoWhile} ${FileExists} "${FILE}"
    ClearErrors
    FileOpen $0 "${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDRETRY +2
    Abort
  ${Loop}
!macroend

!macro RefreshIcons
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro WaitUntilClosed "$INSTDIR\python\python.exe"
  !insertmacro WaitUntilClosed "$INSTDIR\python\pythonw.exe"
  ; An older version's modules must not mix with these.
  ${If} ${FileExists} "$INSTDIR\nestgui.exe"
  ${AndIf} ${FileExists} "$INSTDIR\uninstall.exe"
    ExecWait '"$INSTDIR\uninstall.exe" /S _?=$INSTDIR'
  ${EndIf}

  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  File /r "${PROGRAM}/*"

  SetOutPath "$DOCUMENTS"  ; where the shortcut starts
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\nestgui.exe" "" "$INSTDIR\workbench.ico"

  WriteRegStr HKCU "${CLASSES}\.nest" "" "${PROJECT_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}" "" "$(ProjectType)"
  WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}\DefaultIcon" "" "$INSTDIR\workbench.ico"
  WriteRegStr HKCU "${CLASSES}\${PROJECT_TYPE}\shell\open\command" "" '${OPEN_COMMAND}'
  !insertmacro RefreshIcons

  WriteRegStr HKCU "${ENTRY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${ENTRY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" DisplayIcon "$INSTDIR\workbench.ico"
  WriteRegStr HKCU "${ENTRY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${ENTRY}" NoModify 1
  WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "$INSTDIR\python\python.exe"
  !insertmacro WaitUntilClosed "$INSTDIR\python\pythonw.exe"
  !include "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"

  ; A later installation in another folder has taken these over, and keeps them.
  ReadRegStr $0 HKCU "${ENTRY}" InstallLocation
  ${If} $0 == $INSTDIR
    Delete "$SMPROGRAMS\${NAME}.lnk"
    DeleteRegKey HKCU "${ENTRY}"
    DeleteRegKey HKCU "${CLASSES}\${PROJECT_TYPE}"
    ReadRegStr $0 HKCU "${CLASSES}\.nest" ""
    ${If} $0 == "${PROJECT_TYPE}"
      DeleteRegValue HKCU "${CLASSES}\.nest" ""
      DeleteRegKey /ifempty HKCU "${CLASSES}\.nest"
    ${EndIf}
    !insertmacro RefreshIcons
  ${EndIf}
SectionEnd
