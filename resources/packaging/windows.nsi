; The per-user installer. windows.py defines VERSION, WORK, OUTPUT and COMPRESSOR.
; With /S it asks nothing, and with /PATH it puts the command on the path. The writer's data is elsewhere, and stays.
; A 64-bit installer, where NSIS can make one, runs under a Wine that has no 32-bit half.
!if /FileExists "${NSISDIR}/Stubs/zlib-amd64-unicode"
  Target amd64-unicode
!else
  Unicode true
!endif
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID ${COMPRESSOR}
!if ${COMPRESSOR} == lzma
  SetCompressorDictSize 64
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include Sections.nsh
!include WinMessages.nsh
!include x64.nsh
!include "${WORK}/endings.nsh"

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Trigrammar"
!define DOCUMENT "Software\Classes\Trigrammar.Document"
!define EDITOR "$INSTDIR\bin\trigrammar-editor.exe"
!define ICON "$INSTDIR\trigrammar.ico"

Name "Trigrammar"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Trigrammar"
BrandingText "Trigrammar ${VERSION}"

!define MUI_ICON "${WORK}/program/trigrammar.ico"
!define MUI_UNICON "${WORK}/program/trigrammar.ico"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_FINISHPAGE_RUN "${EDITOR}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Trigrammar will be removed. Your documents, words, corpora and settings stay."
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; "Open with" offers Trigrammar. No file's usual program is changed.
!macro Offer ENDING
  WriteRegStr HKCU "Software\Classes\${ENDING}\OpenWithProgids" "Trigrammar.Document" ""
!macroend
!macro Withdraw ENDING
  DeleteRegValue HKCU "Software\Classes\${ENDING}\OpenWithProgids" "Trigrammar.Document"
!macroend

!macro ChangePath ACTION
  nsExec::Exec '"$INSTDIR\python\python.exe" "$INSTDIR\windows_path.py" ${ACTION} "$INSTDIR\bin"'
  Pop $0
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

; A library that is loaded cannot be opened for writing, which shows that Trigrammar is running.
!macro WaitUntilClosed
  ${DoWhile} ${FileExists} "$INSTDIR\python\python311.dll"
    ClearErrors
    FileOpen $0 "$INSTDIR\python\python311.dll" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "Trigrammar is running. Close it, and choose Retry." /SD IDCANCEL IDCANCEL`
      Abort
    ${EndIf}
  ${Loop}
!macroend

; Only our own folders, never all of $INSTDIR.
!macro RemoveProgram
  RMDir /r "$INSTDIR\python"
  RMDir /r "$INSTDIR\bin"
  RMDir /r "$INSTDIR\licences"
  Delete "$INSTDIR\windows_path.py"
  Delete "${ICON}"
!macroend

Section "Trigrammar"
  SectionIn RO
  !insertmacro WaitUntilClosed
  ${If} ${FileExists} "$INSTDIR\windows_path.py"
    !insertmacro RemoveProgram
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${WORK}/program/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  DetailPrint "Preparing for a quick first start"
  nsExec::Exec '"$INSTDIR\python\python.exe" -m compileall -qq "$INSTDIR\python\Lib\site-packages"'
  Pop $0

  SetOutPath "$DOCUMENTS"  ; The shortcut's working folder.
  CreateShortcut "$SMPROGRAMS\Trigrammar.lnk" "${EDITOR}" "" "${ICON}"
  WriteRegStr HKCU "${DOCUMENT}\DefaultIcon" "" "${ICON}"
  WriteRegStr HKCU "${DOCUMENT}\Application" "ApplicationName" "Trigrammar"
  WriteRegStr HKCU "${DOCUMENT}\Application" "ApplicationIcon" "${ICON}"
  WriteRegStr HKCU "${DOCUMENT}\shell\open" "FriendlyAppName" "Trigrammar"
  WriteRegStr HKCU "${DOCUMENT}\shell\open\command" "" '"${EDITOR}" "%1"'
  !insertmacro EachEnding Offer
  ${RefreshShellIcons}

  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "Trigrammar"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "${ICON}"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
SectionEnd

Section /o "The trigrammar command, for terminals and other editors" OnPath
  !insertmacro ChangePath add
SectionEnd

Function .onInit
  ${IfNot} ${RunningX64}
    MessageBox MB_ICONSTOP "Trigrammar needs 64-bit Windows 10 or later." /SD IDOK
    Abort
  ${EndIf}
  ${GetParameters} $0
  ClearErrors
  ${GetOptions} $0 "/PATH" $1
  ${IfNot} ${Errors}
    !insertmacro SelectSection ${OnPath}
  ${EndIf}
FunctionEnd

Section "Uninstall"
  !insertmacro WaitUntilClosed
  !insertmacro ChangePath remove
  !insertmacro EachEnding Withdraw
  DeleteRegKey HKCU "${DOCUMENT}"
  DeleteRegKey HKCU "${UNINSTALL}"
  ${RefreshShellIcons}
  Delete "$SMPROGRAMS\Trigrammar.lnk"
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
SectionEnd
