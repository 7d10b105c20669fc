using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Retention.Cli.Watch.Service;

/// <summary>The calls to Windows' service manager that .NET lacks.</summary>
/// <remarks>sc.exe could do the same, but takes the password on its command line, where others can read it.</remarks>
[SupportedOSPlatform("windows")]
internal static class ServiceManagerApi
{
    private const string Library = "advapi32.dll";

    // From winsvc.h.
    private const uint ConnectAndCreate = 0x3;
    private const uint AllAccess = 0xF01FF;
    private const uint OwnProcess = 0x10;
    private const uint AutoStart = 2;
    private const uint NormalErrors = 1;
    private const uint DescriptionLevel = 1;
    private const uint FailureActionsLevel = 2;
    private const int RestartAction = 1;

    private const int RestartDelayMilliseconds = 30_000;
    private const uint FailureCountResetSeconds = 86_400;

    /// <summary>Creates a service that starts at boot.</summary>
    /// <exception cref="Win32Exception">Windows refuses.</exception>
    public static void Create(string name, string title, string command, string account, string? password)
    {
        var manager = OpenSCManagerW(null, null, ConnectAndCreate);
        Check(manager != 0);
        try
        {
            var service = CreateServiceW(
                manager,
                name,
                title,
                AllAccess,
                OwnProcess,
                AutoStart,
                NormalErrors,
                command,
                null,
                0,
                null,
                account,
                password
            );
            Check(service != 0);
            CloseServiceHandle(service);
        }
        finally
        {
            CloseServiceHandle(manager);
        }
    }

    public static void Change(SafeHandle service, string command, string account, string? password) =>
        Check(
            ChangeServiceConfigW(
                service,
                OwnProcess,
                AutoStart,
                NormalErrors,
                command,
                null,
                0,
                null,
                account,
                password ?? "",
                null
            )
        );

    public static void Describe(SafeHandle service, string text) =>
        Check(SetDescription(service, DescriptionLevel, new Description(text)));

    /// <summary>Has the service started again whenever its process dies: Windows repeats the last action.</summary>
    public static void RestartOnFailure(SafeHandle service)
    {
        var action = GCHandle.Alloc(new[] { RestartAction, RestartDelayMilliseconds }, GCHandleType.Pinned);
        try
        {
            var actions = new FailureActions(FailureCountResetSeconds, 0, 0, 1, action.AddrOfPinnedObject());
            Check(SetFailureActions(service, FailureActionsLevel, actions));
        }
        finally
        {
            action.Free();
        }
    }

    public static void Delete(SafeHandle service) => Check(DeleteService(service));

    private static void Check(bool hasSucceeded)
    {
        if (!hasSucceeded)
            throw new Win32Exception(Marshal.GetLastPInvokeError());
    }

    [DllImport(Library, CharSet = CharSet.Unicode, SetLastError = true)]
    private static extern nint OpenSCManagerW(string? machine, string? database, uint access);

    [DllImport(Library, CharSet = CharSet.Unicode, SetLastError = true)]
    private static extern nint CreateServiceW(
        nint manager,
        string name,
        string title,
        uint access,
        uint type,
        uint start,
        uint errors,
        string command,
        string? group,
        nint tag,
        string? dependencies,
        string account,
        string? password
    );

    [DllImport(Library, CharSet = CharSet.Unicode, SetLastError = true)]
    private static extern bool ChangeServiceConfigW(
        SafeHandle service,
        uint type,
        uint start,
        uint errors,
        string command,
        string? group,
        nint tag,
        string? dependencies,
        string account,
        string password,
        string? title
    );

    [DllImport(Library, EntryPoint = "ChangeServiceConfig2W", SetLastError = true)]
    private static extern bool SetDescription(SafeHandle service, uint level, in Description description);

    [DllImport(Library, EntryPoint = "ChangeServiceConfig2W", SetLastError = true)]
    private static extern bool SetFailureActions(SafeHandle service, uint level, in FailureActions actions);

    [DllImport(Library, SetLastError = true)]
    private static extern bool DeleteService(SafeHandle service);

    [DllImport(Library)]
    private static extern bool CloseServiceHandle(nint handle);

    [StructLayout(LayoutKind.Sequential, CharSet = CharSet.Unicode)]
    private readonly record struct Description(string Text);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct FailureActions(
        uint ResetSeconds,
        nint RebootMessage,
        nint Command,
        uint Count,
        nint Actions
    );
}
