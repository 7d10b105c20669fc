namespace Retention.Gateway.Operations.Reports;

/// <summary>A file that the platform has made for the caller to keep.</summary>
internal sealed record Download(string Name, byte[] Content);
