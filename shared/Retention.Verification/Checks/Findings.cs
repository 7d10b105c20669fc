using Retention.Contracts.Audit;

namespace Retention.Verification.Checks;

/// <summary>Collects what the checks find. It counts all, and keeps the first.</summary>
internal sealed class Findings
{
    private const int MaxKept = 100;

    private readonly List<Finding> broken = [];
    private readonly List<Finding> remarks = [];
    private long brokenCount;
    private long remarkCount;

    /// <summary>Whether nothing has been found broken so far.</summary>
    public bool IsEmpty => brokenCount == 0;

    public static string Place(string stream, int version) => $"{stream}, entry {version}";

    public void Broken(AuditCheck check, string place, string cause)
    {
        if (++brokenCount <= MaxKept)
            broken.Add(new Finding(check, place, cause));
    }

    public void Remark(AuditCheck check, string place, string cause)
    {
        if (++remarkCount <= MaxKept)
            remarks.Add(new Finding(check, place, cause));
    }

    public Contracts.Audit.Verification Into(Contracts.Audit.Verification counts) =>
        counts with
        {
            Findings = broken,
            FindingCount = brokenCount,
            Remarks = remarks,
            RemarkCount = remarkCount,
        };
}
