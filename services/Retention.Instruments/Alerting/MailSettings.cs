using MailKit.Security;
using Microsoft.Extensions.Configuration;
using MimeKit;
using Retention.Hosting;
using Retention.Science;

namespace Retention.Instruments.Alerting;

/// <summary>The mail server that sends alerts, from the RETENTION_SMTP_ variables.</summary>
internal sealed class MailSettings
{
    // The ports for submission (RFC 8314): with STARTTLS, and with TLS from the first byte.
    private const int StartTlsPort = 587;
    private const int TlsPort = 465;

    public required string Host { get; init; }

    public required int Port { get; init; }

    public required SecureSocketOptions Security { get; init; }

    public required MailboxAddress From { get; init; }

    /// <summary>Null if the server needs no sign-in.</summary>
    public string? User { get; init; }

    public string? Password { get; init; }

    /// <summary>Null if no server is named.</summary>
    /// <exception cref="InputException">A variable is missing or wrong.</exception>
    public static MailSettings? Read(IConfiguration configuration)
    {
        string? Text(string name) => string.IsNullOrEmpty(configuration[name]) ? null : configuration[name];
        if (Text("SMTP_HOST") is not { } host)
            return null;
        if (!MailboxAddress.TryParse(Text("SMTP_FROM") ?? "", out var from) || from.Domain.Length == 0)
            throw new InputException("RETENTION_SMTP_FROM must be the sender's address, such as alerts@lab.example.");
        var port = configuration.Number("SMTP_PORT", 1, (int)ushort.MaxValue);
        var security = Text("SMTP_SECURITY")?.ToLowerInvariant() switch
        {
            null when port == TlsPort => SecureSocketOptions.SslOnConnect,
            null or "starttls" => SecureSocketOptions.StartTls,
            "tls" => SecureSocketOptions.SslOnConnect,
            "none" => SecureSocketOptions.None,
            var other => throw new InputException(
                $"RETENTION_SMTP_SECURITY must be starttls, tls or none, not '{other}'."
            ),
        };
        var user = Text("SMTP_USER");
        var password = Text("SMTP_PASSWORD");
        if ((user is null) != (password is null))
            throw new InputException("Set both RETENTION_SMTP_USER and RETENTION_SMTP_PASSWORD, or neither.");
        if (user is not null && security == SecureSocketOptions.None)
            throw new InputException(
                "RETENTION_SMTP_SECURITY=none would send RETENTION_SMTP_PASSWORD unencrypted. Use starttls or tls."
            );
        return new()
        {
            Host = host,
            Port = port ?? (security == SecureSocketOptions.SslOnConnect ? TlsPort : StartTlsPort),
            Security = security,
            From = from,
            User = user,
            Password = password,
        };
    }
}
