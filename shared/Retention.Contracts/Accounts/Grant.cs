using Retention.Science;

namespace Retention.Contracts.Accounts;

public enum Role
{
    Analyst,
    Reviewer,
    Auditor,
    Administrator,
}

/// <summary>A role at one site or, where that is null, at all.</summary>
public sealed record Grant(Role Role, string? Site)
{
    public override string ToString() => $"{ResultJson.Spell(Role)} at {Site ?? "all sites"}";
}
