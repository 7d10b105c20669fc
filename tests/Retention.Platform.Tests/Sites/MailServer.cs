using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using MimeKit;

namespace Retention.Platform.Tests.Sites;

/// <summary>A real SMTP server, aiosmtpd, on loopback. It keeps what it receives in a maildir.</summary>
internal sealed class MailServer : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    private Child? process;

    public int Port { get; } = Child.FreePort();

    public Task StartAsync()
    {
        string[] arguments = ["-m", "aiosmtpd", "-n", "-l", $"127.0.0.1:{Port}", "-c", "aiosmtpd.handlers.Mailbox"];
        process = new Child(new ProcessStartInfo("/usr/bin/python3", [.. arguments, folder.PathOf("mail")]));
        return Until.TrueAsync(IsListeningAsync);
    }

    public List<MimeMessage> Received() =>
        [.. Directory.GetFiles(folder.PathOf("mail/new")).Select(file => MimeMessage.Load(file))];

    public async ValueTask DisposeAsync()
    {
        if (process is not null)
            await process.DisposeAsync();
        folder.Dispose();
    }

    private async Task<bool> IsListeningAsync()
    {
        Assert.False(process!.HasExited, $"python3-aiosmtpd did not start: {process.Log}");
        try
        {
            using var probe = new TcpClient();
            await probe.ConnectAsync(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
