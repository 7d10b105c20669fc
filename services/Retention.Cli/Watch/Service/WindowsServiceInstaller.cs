using System.ComponentModel;
using System.Runtime.Versioning;
using System.Security.AccessControl;
using System.Security.Principal;
using System.ServiceProcess;
using Retention.Cli.Terminal;
using Retention.Science;

namespace Retention.Cli.Watch.Service;

/// <summary>Registers the agent with Windows' service manager, and removes it.</summary>
[SupportedOSPlatform("windows")]
internal static class WindowsServiceInstaller
{
    // It has few rights on this computer, and reaches shares as the computer's own account.
    private const string NetworkService = @"NT AUTHORITY\NetworkService";

    // From winerror.h.
    private const int AccessDenied = 5;
    private const int LogonFailed = 1069;

    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(1);

    // Their names are translated on a Windows in another language, and they have no password.
    private static readonly Dictionary<string, WellKnownSidType> BuiltInAccounts = new(StringComparer.OrdinalIgnoreCase)
    {
        [NetworkService] = WellKnownSidType.NetworkServiceSid,
        [@"NT AUTHORITY\LocalService"] = WellKnownSidType.LocalServiceSid,
        ["LocalSystem"] = WellKnownSidType.LocalSystemSid,
    };

    public static string Data { get; } =
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData), AgentVerb.ServiceName);

    private static string Log => Path.Combine(Data, AgentLog.FileName);

    /// <summary>Creates the service, or changes the one that exists, and starts it.</summary>
    /// <param name="run">The words that run the agent, to which the service's own options are added.</param>
    /// <param name="user">Null for the Network Service account.</param>
    public static Installation Install(string[] run, string? user)
    {
        var account = Qualified(user ?? NetworkService);
        var identity = IdentityOf(account);
        // A managed service account, whose name ends in $, gets its password from the domain.
        var hasPassword = !BuiltInAccounts.ContainsKey(account) && !account.EndsWith('$');
        var password = hasPassword ? Secret.Ask($"The password of {account}") : null;
        string[] words = [.. run, "--data", Data, "--windows-service"];
        // No path can hold a quotation mark, and none of these ends in a backslash.
        var command = string.Join(' ', words.Select(word => $"\"{word}\""));
        Manage(service =>
        {
            if (Exists())
            {
                Stop(service);
                ServiceManagerApi.Change(service.ServiceHandle, command, account, password);
            }
            else
                ServiceManagerApi.Create(AgentVerb.ServiceName, "Retention agent", command, account, password);
            ServiceManagerApi.Describe(service.ServiceHandle, AgentVerb.ServiceDescription);
            ServiceManagerApi.RestartOnFailure(service.ServiceHandle);
            CreateDataFolder(identity);
            Start(service, account);
        });
        return new Installation(AgentVerb.ServiceName, account, Data, Log, IsStarted: true);
    }

    /// <summary>Stops and removes the service, and tells whether there was one.</summary>
    public static bool Uninstall()
    {
        if (!Exists())
            return false;
        Manage(service =>
        {
            Stop(service);
            ServiceManagerApi.Delete(service.ServiceHandle);
        });
        return true;
    }

    /// <summary>Whether a path is on a drive letter that a person has mapped, which no service sees.</summary>
    /// <remarks>An administrator's prompt does not see it either, so a letter that is absent counts too.</remarks>
    public static bool IsOnMappedDrive(string path) =>
        path is [_, ':', ..] && new DriveInfo(path[..1]).DriveType is DriveType.Network or DriveType.NoRootDirectory;

    private static bool Exists() =>
        ServiceController.GetServices().Any(service => service.ServiceName == AgentVerb.ServiceName);

    private static string Qualified(string user)
    {
        var builtIn = BuiltInAccounts.Keys.FirstOrDefault(name =>
            name.Split('\\')[^1].Equals(user, StringComparison.OrdinalIgnoreCase)
        );
        if (builtIn is not null)
            return builtIn;
        return user.Contains('\\') || user.Contains('@') ? user : $@".\{user}";
    }

    private static SecurityIdentifier IdentityOf(string account)
    {
        if (BuiltInAccounts.TryGetValue(account, out var builtIn))
            return new SecurityIdentifier(builtIn, null);
        var name = account.StartsWith(@".\", StringComparison.Ordinal)
            ? Environment.MachineName + account[1..]
            : account;
        try
        {
            return (SecurityIdentifier)new NTAccount(name).Translate(typeof(SecurityIdentifier));
        }
        catch (Exception unknown) when (unknown is IdentityNotMappedException or Win32Exception or ArgumentException)
        {
            throw new InputException($@"Windows knows no account {account}. Write one of a domain as DOMAIN\NAME.");
        }
    }

    // Whoever can write to a spool can submit in the instrument's name, so ProgramData's rights are not inherited.
    private static void CreateDataFolder(SecurityIdentifier account)
    {
        var security = new DirectorySecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        SecurityIdentifier[] admitted =
        [
            account,
            new(WellKnownSidType.LocalSystemSid, null),
            new(WellKnownSidType.BuiltinAdministratorsSid, null),
        ];
        foreach (var identity in admitted)
            security.AddAccessRule(
                new FileSystemAccessRule(
                    identity,
                    FileSystemRights.FullControl,
                    InheritanceFlags.ContainerInherit | InheritanceFlags.ObjectInherit,
                    PropagationFlags.None,
                    AccessControlType.Allow
                )
            );
        Directory.CreateDirectory(Data).SetAccessControl(security);
    }

    private static void Stop(ServiceController service)
    {
        if (service.Status is not (ServiceControllerStatus.Stopped or ServiceControllerStatus.StopPending))
            service.Stop();
        service.WaitForStatus(ServiceControllerStatus.Stopped, Timeout);
    }

    private static void Start(ServiceController service, string account)
    {
        try
        {
            service.Start();
            service.WaitForStatus(ServiceControllerStatus.Running, Timeout);
        }
        catch (Exception fault) when (fault is InvalidOperationException or System.ServiceProcess.TimeoutException)
        {
            var advice = fault.InnerException is Win32Exception { NativeErrorCode: LogonFailed }
                ? $"Check the password, and give {account} the right 'Log on as a service' in secpol.msc."
                : $"{account} must be able to read the program and the settings. See {Log}.";
            throw new InputException(
                $"The service is installed, but did not start: {fault.GetBaseException().Message} {advice} "
                    + "Then install it again."
            );
        }
    }

    private static void Manage(Action<ServiceController> change)
    {
        try
        {
            using var service = new ServiceController(AgentVerb.ServiceName);
            change(service);
        }
        catch (Exception fault)
            when (fault is Win32Exception or InvalidOperationException or System.ServiceProcess.TimeoutException)
        {
            var cause = fault.GetBaseException();
            throw new InputException(
                cause is Win32Exception { NativeErrorCode: AccessDenied }
                    ? "Only an administrator can change services. Use a prompt opened with 'Run as administrator'."
                    : $"Windows did not change the service {AgentVerb.ServiceName}: {cause.Message}"
            );
        }
    }
}
